"""The command that comes with the package."""

import json
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import cycterm


def run(*words: str, folder: Path) -> tuple[int, str]:
    done = subprocess.run(words, cwd=folder, capture_output=True, text=True)
    return done.returncode, done.stdout


def test_the_command_and_the_module_agree(program: str, tmp_path: Path) -> None:
    assert run(program, "--version", folder=tmp_path) == (0, f"cycterm {cycterm.__version__}\n")
    code, output = run(program, "prove", "-e", "ab -> ba", "--certificate=proof.json", folder=tmp_path)
    assert (code, output.rstrip()) == (0, str(cycterm.check("ab -> ba", tmp_path / "proof.json")))
    (tmp_path / "other").write_text("a -> b")
    assert run(program, "check", "other", "proof.json", folder=tmp_path)[0] == 1
    assert run(program, "prove", "missing", folder=tmp_path) == (2, "")


@pytest.mark.parametrize("as_module", [False, True])
def test_a_batch_starts_the_command_again(program: str, tmp_path: Path, as_module: bool) -> None:
    (tmp_path / "problems").mkdir()
    (tmp_path / "problems/swap.srs").write_text("(RULES a b -> b a)")
    start = [sys.executable, "-m", "cycterm"] if as_module else [program]
    assert run(*start, "batch", "problems", "--out", "rows.jsonl", folder=tmp_path)[0] == 0
    assert json.loads((tmp_path / "rows.jsonl").read_text())["answer"] == "NO"


def test_a_job_for_a_cluster_calls_the_command(program: str, tmp_path: Path) -> None:
    (tmp_path / "problems").mkdir()
    (tmp_path / "problems/swap.srs").write_text("(RULES a b -> b a)")
    code, script = run(program, "submit", "problems", "--out", "rows", "--shards=1", "--dry-run", folder=tmp_path)
    assert code == 0
    assert program in script


def test_ctrl_c_ends_the_server(program: str) -> None:
    with subprocess.Popen([program, "serve", "--port=0"], stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout.readline().startswith("Serving on")
            server.send_signal(signal.SIGINT)
            assert server.wait(60) == -signal.SIGINT
        finally:
            server.kill()
