"""The command `cycterm`."""

import os
import signal
import sys

from ._native import run_command


def main() -> int:
    """Runs the command line, as the script that pip installs."""
    return _run(os.path.abspath(sys.argv[0]))


def _run(script: str) -> int:
    # Python's handler would only take note of Ctrl-C until the command is over.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return run_command(script, sys.argv[1:])


def _installed_script() -> str:
    """What a batch starts for each problem, after `python -m cycterm`."""
    from importlib.metadata import files

    scripts = (file for file in files("cycterm") or () if file.name in ("cycterm", "cycterm.exe"))
    return next((os.path.abspath(str(file.locate())) for file in scripts), "cycterm")


if __name__ == "__main__":
    sys.exit(_run(_installed_script()))
