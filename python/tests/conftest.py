import signal
import subprocess
import sys
import sysconfig
from collections.abc import Callable
from pathlib import Path

import pytest

# A shell starts a background job with Ctrl-C ignored, and the programs that the tests start would inherit that.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture
def collatz() -> str:
    """Collatz's function on numbers in mixed base 2 and 3, which nothing settles on strings."""
    return "ad->d, bd->gd, ae->ea, af->eb, ag->fa, be->fb, bf->ga, bg->gb, ce->cb, cf->caa, cg->cab"


@pytest.fixture
def program() -> str:
    """The command that pip has installed."""
    return str(Path(sysconfig.get_path("scripts")) / "cycterm")


@pytest.fixture
def python(tmp_path: Path) -> Callable[[str], str]:
    """Runs code in an interpreter of its own, which must end well and leave standard error empty."""

    def run(code: str) -> str:
        done = subprocess.run([sys.executable, "-c", code], cwd=tmp_path, capture_output=True, text=True, timeout=300)
        assert (done.returncode, done.stderr) == (0, "")
        return done.stdout

    return run
