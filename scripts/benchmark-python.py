#!/usr/bin/env python3
"""Measures the figures in docs/python.md. Run it on an idle Linux machine, with a release wheel installed.

It compares with the programs of `cargo build --release --bins --examples`.
"""

import argparse
import os
import signal
import statistics
import subprocess
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import cycterm

SMALL = [
    [("ba", "ab"), ("ca", "ac"), ("cb", "bc")],
    [("aa", ""), ("bbb", ""), ("bab", "aba")],
    [("ba", "aab"), ("cb", "bc"), ("cc", "")],
    [("ab", "bba"), ("ba", "ab"), ("cc", "a")],
    [("ab", "bbaa"), ("ac", "ca"), ("cc", "")],
    [("aa", "aba"), ("cb", "bc"), ("cc", "")],
]


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def first_line(*words: str | Path) -> str:
    return subprocess.run(words, capture_output=True, text=True, check=True).stdout.partition("\n")[0]


def resident_kib() -> int:
    return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") // 1024


def small_calls(command: Path) -> None:
    print("Medians of 300 calls on strings, and of as many `cycterm convert` processes in turn with them:")
    for rules in SMALL:
        text = ", ".join(f"{lhs} -> {rhs}" for lhs, rhs in rules)
        call = partial(cycterm.prove, rules, mode="string")
        process = partial(subprocess.run, [command, "convert", "-e", text, "--to=srs"], stdout=subprocess.DEVNULL)
        times = [(seconds(call), seconds(partial(process, check=True))) for _ in range(300)]
        own, other = (1000 * statistics.median(column) for column in zip(*times, strict=True))
        print(f"  {text:36} {call().answer:3} {own:6.3f} ms against {other:6.3f} ms, ratio {own / other:.2f}")


def memory() -> None:
    sizes = []
    for number in range(11_000):
        str(cycterm.prove(SMALL[number % len(SMALL)], mode="string"))
        if number % 2000 == 999:
            sizes.append(resident_kib())
    print("Resident KiB after 1,000 calls, and after each 2,000 more:", *sizes)


def strength(problems: list[Path], release: Path) -> list[Path]:
    """Gives the problems that some way leaves open."""
    ways: dict[str, Callable[[Path], str]] = {
        "command": lambda path: first_line(release / "cycterm", "prove", path, "--timeout=1"),
        "crate": lambda path: first_line(release / "examples/prove", path, "cycle", "1"),
        "module": lambda path: cycterm.prove(path, timeout=1).answer,
    }
    rows = {path: {name: way(path) for name, way in ways.items()} for path in problems}
    counts = (f"{name} {sum(row[name] != 'MAYBE' for row in rows.values())}" for name in ways)
    print(f"Settled of {len(rows)} problems in 1 s, on cycles:", ", ".join(counts))
    for path, row in rows.items():
        if len(set(row.values())) > 1:
            print(f"  {path.parent.name}/{path.name}: {row}")
        if {"YES", "NO"} <= set(row.values()):
            raise SystemExit("conflict")
    return [path for path, row in rows.items() if "MAYBE" in row.values()]


def interruptions(problems: list[Path]) -> None:
    signal.signal(signal.SIGALRM, signal.default_int_handler)
    delays, threads = [], 0
    for path in problems:
        due = time.perf_counter() + 0.8
        try:
            signal.setitimer(signal.ITIMER_REAL, 0.8)
            cycterm.prove(path)
            signal.setitimer(signal.ITIMER_REAL, 0)
        except KeyboardInterrupt:
            delays.append(time.perf_counter() - due)
            time.sleep(0.01)
            threads += len(os.listdir("/proc/self/task")) - 1
    print(f"Ctrl-C in {len(delays)} searches: at most {max(delays, default=0):.2f} s, {threads} threads left")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("list", type=Path, nargs="?", help="a file of paths of problems, such as standard-2015.txt")
    parser.add_argument("--tpdb", type=Path, help="the folder that the paths start in [default: that of the list]")
    parser.add_argument("--every", type=int, default=10, help="take only every Nth problem [default: 10]")
    parser.add_argument("--release", type=Path, default=Path(__file__).parents[1] / "target/release")
    arguments = parser.parse_args()
    small_calls(arguments.release / "cycterm")
    memory()
    if arguments.list:
        names = [name for name in arguments.list.read_text().splitlines() if name and not name.startswith("#")]
        problems = [(arguments.tpdb or arguments.list.parent) / name for name in names[:: arguments.every]]
        interruptions(strength(problems, arguments.release))


if __name__ == "__main__":
    main()
