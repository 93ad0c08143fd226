#!/usr/bin/env python3
"""Tests the tests of a checker: changes its code in one place at a time, and lists the changes that pass.

cargo-mutants names the changes. To build each by itself takes seconds, so this script compiles them
together, on a copy of the tree: a function gets one body for each of its mutants, and a variable of the
environment picks one. A mutant then meets only the tests that reach its function, the quickest first.
"""

import argparse
import json
import os
import re
import resource
import shutil
import subprocess
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

# For each crate, the flags that make cargo build its test programs.
TESTS = {
    "proof": "-p cycterm-proof --test checker",
    "core": "-p cycterm-core --test rules --test transformations -p cycterm-proof --test checker",
    "protocol": "-p cycterm-protocol --test protocols",
}
MEMORY_LIMIT = 3 << 30

# Without a mutant, it tells which functions a test reaches.
SWITCH = """
#[doc(hidden)]
#[inline]
pub fn mutant(function: usize) -> usize {
    use std::sync::{LazyLock, atomic::{AtomicBool, Ordering::Relaxed}};
    static CHOSEN: LazyLock<usize> = LazyLock::new(|| std::env::var("MUTANT").unwrap().parse().unwrap());
    static SEEN: [AtomicBool; 10_000] = [const { AtomicBool::new(false) }; 10_000];
    if *CHOSEN == 0 && !SEEN[function].swap(true, Relaxed) {
        eprintln!("reached function {function}.");
    }
    *CHOSEN
}
"""


@dataclass
class Mutant:
    number: int
    name: str
    file: Path
    span: range
    replacement: str
    # The body of its function.
    body: range
    gives_iterator: bool
    # The number of the first mutant of that function.
    function: int = 0
    outcome: str = ""

    def applied(self, source: str) -> str:
        return source[self.body.start : self.span.start] + self.replacement + source[self.span.stop : self.body.stop]


@dataclass
class Test:
    command: list[str]
    folder: Path
    seconds: float = 0.0
    functions: frozenset[int] = frozenset()

    def run(self, mutant: int, seconds: int) -> subprocess.CompletedProcess[str]:
        """The limit is on processor time, so that a busy machine cannot make a survivor seem to hang."""

        def limit() -> None:
            resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds))
            resource.setrlimit(resource.RLIMIT_AS, (MEMORY_LIMIT, MEMORY_LIMIT))
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))

        variables = os.environ | {"MUTANT": str(mutant), "RUST_BACKTRACE": "0"}
        return subprocess.run(
            self.command, cwd=self.folder, env=variables, preexec_fn=limit, capture_output=True, text=True, check=False
        )

    def catches(self, mutant: int) -> bool:
        return self.run(mutant, round(5 * self.seconds) + 2).returncode != 0


def output(*command: str) -> str:
    return subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout


def write(file: Path, text: str) -> None:
    """Leaves a file that is right alone, so that cargo does not build it again."""
    if not file.exists() or file.read_text() != text:
        file.write_text(text)


def with_open_conditions(source: str) -> str:
    """cargo-mutants does not look into macros, and `require!` holds the side conditions of the proof rules.

    So each condition is moved out, beside a `0 != 0` whose mutant `0 == 0` drops the requirement.
    """
    for call in reversed(list(re.finditer(r"(?m)^ *require!\(", source))):
        end, depth = call.end(), 0
        while depth > 0 or source[end] != ",":
            depth += (source[end] in "([{") - (source[end] in ")]}")
            end += 1
        opened = f"let holds = [{source[call.end() : end]}, 0 != 0].contains(&true); require!(holds"
        source = source[: call.start()] + opened + source[end:]
    return source


def list_mutants(crate: str, sources: dict[Path, str]) -> list[Mutant]:
    for file, source in sources.items():
        # cargo-mutants passes over functions of this name.
        write(file, source.replace("fn new(", "fn New("))
    mutants: list[Mutant] = []
    for number, entry in enumerate(json.loads(output("cargo", "mutants", "--list", "--json", "-p", crate)), 1):
        file, function, name = Path(entry["file"]), entry["function"], entry["name"].replace("::New", "::new")
        if not function:
            print(f"Left out, as it is in no function: {name}")
            continue
        source = sources[file]
        whole = offsets(source, function["span"])
        # rustfmt ends no line of a signature with a brace but the last.
        body = range(source.index("{\n", whole.start) + 1, whole.stop - 1)
        span, gives_iterator = offsets(source, entry["span"]), function["return_type"].startswith("-> impl Iterator")
        if "impl Fn" in function["return_type"]:
            # Two closures never have one type, so only the body of the closure can be switched.
            opening = source.index("{\n", source.index("move |", body.start))
            body = range(opening + 1, source.rindex("}", 0, body.stop))
            if span.start not in body:
                print(f"Left out, as its function returns a closure: {name}")
                continue
        mutants.append(Mutant(number, name, file, span, entry["replacement"], body, gives_iterator))
    for mutant in mutants:
        # A function within another counts as a part of it.
        around = (other for other in mutants if other.file == mutant.file and mutant.span.start in other.body)
        outer = max(around, key=lambda other: len(other.body))
        mutant.body, mutant.gives_iterator, mutant.function = outer.body, outer.gives_iterator, outer.number
    return mutants


def offsets(source: str, span: dict[str, dict[str, int]]) -> range:
    lines = source.split("\n")
    ends = span["start"], span["end"]
    return range(*(sum(len(line) + 1 for line in lines[: at["line"] - 1]) + at["column"] - 1 for at in ends))


def switched(source: str, own: list[Mutant]) -> Iterator[tuple[str, Mutant | None]]:
    """The new body of the function of these mutants, in pieces, each with the mutant that it is for."""
    switch, original = f"match crate::mutant({own[0].function}) {{", source[own[0].body.start : own[0].body.stop]
    if not own[0].gives_iterator:
        yield switch, None
        yield from ((f"{mutant.number} => {{{mutant.applied(source)}}}", mutant) for mutant in own)
        yield f"_ => {{{original}}}}}", None
        return
    # Each body has its own type of iterator, so they are chained, and all but one are empty.
    yield from ((f"let mut body_{mutant.number} = None;", mutant) for mutant in own)
    yield f"let mut body = None; {switch}", None
    for mutant in own:
        yield f"{mutant.number} => body_{mutant.number} = Some({{{mutant.applied(source)}}}),", mutant
    yield f"_ => body = Some({{{original}}}) }} body.into_iter().flatten()", None
    yield from ((f".chain(body_{mutant.number}.into_iter().flatten())", mutant) for mutant in own)


def combined(source: str, mutants: list[Mutant]) -> tuple[str, dict[int, Mutant | None]]:
    """The source with all these mutants, and the mutant that each of its new lines is for."""
    text, done, owners = "", 0, dict[int, Mutant | None]()
    for body in sorted({mutant.body for mutant in mutants}, key=lambda body: body.start):
        text += source[done : body.start] + "\n"
        for piece, owner in switched(source, [mutant for mutant in mutants if mutant.body == body]):
            first = text.count("\n") + 1
            text += piece + "\n"
            owners |= dict.fromkeys(range(first, text.count("\n") + 1), owner)
        done = body.stop
    return text + source[done:], owners


def build(targets: list[str]) -> tuple[list[Any], list[Any]]:
    """The test programs and the compiler's errors, as cargo describes them."""
    command = ["cargo", "test", "--no-run", "--message-format=json", *targets]
    run = subprocess.run(command, capture_output=True, text=True, check=False)
    messages = [json.loads(line) for line in run.stdout.splitlines()]
    errors = [own["message"] for own in messages if own.get("message", {}).get("level") == "error"]
    if run.returncode != 0 and not errors:
        raise SystemExit(run.stderr)
    return [own for own in messages if own.get("executable") and own["profile"]["test"]], errors


def build_together(sources: dict[Path, str], mutants: list[Mutant], targets: list[str]) -> list[Any]:
    """Drops the mutants that the compiler complains of, until the rest compile."""
    while True:
        owners = {}
        for file, source in sources.items():
            text, owners[file] = combined(source, [own for own in mutants if own.file == file and not own.outcome])
            write(file, text + (SWITCH if file.name == "lib.rs" else ""))
        programs, errors = build(targets)
        if not errors:
            return programs
        culprits = []
        for span in (span for error in errors for span in error["spans"] if span["is_primary"]):
            while span["expansion"]:
                span = span["expansion"]["span"]
            culprits.append(owners.get(Path(span["file_name"]), {}).get(span["line_start"]))
        if not any(culprits):
            raise SystemExit("".join(error["rendered"] for error in errors))
        for mutant in filter(None, culprits):
            mutant.outcome = "does not compile"


def list_tests(programs: list[Any]) -> list[Test]:
    """Runs each test once without a mutant. Gives them in the order of their times."""
    tests = []
    for program in programs:
        for name in re.findall(r"(?m)^(.*): test$", output(program["executable"], "--list")):
            test = Test([program["executable"], "--exact", name, "--nocapture"], Path(program["manifest_path"]).parent)
            before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
            run = test.run(0, 600)
            if run.returncode != 0:
                raise SystemExit(f"{name} fails without a mutant:\n{run.stderr}")
            test.seconds = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before
            test.functions = frozenset(map(int, re.findall(r"reached function (\d+)\.", run.stderr)))
            tests.append(test)
    return sorted(tests, key=lambda test: test.seconds)


def copy_tree(root: Path, tree: Path) -> None:
    """Leaves the files that are the same alone, so that cargo does not build them again."""
    for copy in list(tree.glob("crates/**/*.rs")):
        if not (root / copy.relative_to(tree)).exists():
            copy.unlink()
    for name in output("git", "-C", str(root), "ls-files", "-z", "-co", "--exclude-standard").split("\0"):
        source, copy = root / name, tree / name
        if source.is_file() and not (copy.is_file() and copy.read_bytes() == source.read_bytes()):
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(source, copy)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("out", type=Path, help="the folder for the copy, its build, and the outcomes")
    parser.add_argument("crate", choices=TESTS)
    parser.add_argument("--only", metavar="REGEX", default="", help="test only the mutants whose names match")
    arguments = parser.parse_args()
    crate, targets = f"cycterm-{arguments.crate}", TESTS[arguments.crate].split()
    tree = arguments.out.resolve() / "tree"
    copy_tree(Path(__file__).resolve().parent.parent, tree)
    os.chdir(tree)
    os.environ["CARGO_TARGET_DIR"] = str(tree / "target")

    sources = {file: with_open_conditions(file.read_text()) for file in Path("crates", crate, "src").rglob("*.rs")}
    mutants = [mutant for mutant in list_mutants(crate, sources) if re.search(arguments.only, mutant.name)]
    tests = list_tests(build_together(sources, mutants, targets))
    for mutant in (mutant for mutant in mutants if not mutant.outcome):
        is_caught = any(test.catches(mutant.number) for test in tests if mutant.function in test.functions)
        mutant.outcome = "is caught" if is_caught else "survives"
        if not is_caught:
            print(mutant.name, flush=True)
    outcomes = "".join(f"{mutant.outcome}\t{mutant.name}\n" for mutant in mutants)
    tree.with_name(f"{arguments.crate}.tsv").write_text(outcomes)
    print(f"{len(mutants)} mutants:", dict(Counter(mutant.outcome for mutant in mutants)))


if __name__ == "__main__":
    main()
