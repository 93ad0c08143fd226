"""The examples of the manual and of the docstrings."""

import doctest
import re
from pathlib import Path

import pytest

import cycterm

MANUAL = Path(__file__).parents[2] / "docs/python.md"


def run_examples(text: str, name: str, names: dict[str, object]) -> None:
    test = doctest.DocTestParser().get_doctest(text, names, name, None, 0)
    outcome = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE).run(
        test, clear_globs=False
    )
    names.update(test.globs)
    assert outcome.attempted > 0
    assert outcome.failed == 0


def test_the_manual(monkeypatch: pytest.MonkeyPatch) -> None:
    pytest.importorskip("libsemigroups_pybind11")
    monkeypatch.chdir(MANUAL.parents[1])
    names: dict[str, object] = {}
    blocks = re.findall(r"```(python|pycon)\n(.*?)```", MANUAL.read_text(), re.DOTALL)
    for kind, code in blocks:
        if kind == "python":
            exec(code, names)
        else:
            run_examples(code, MANUAL.name, names)
    assert "complete" in names


@pytest.mark.parametrize("item", [cycterm, cycterm.prove, cycterm.check, cycterm.ring])
def test_the_docstrings(item: object) -> None:
    run_examples(item.__doc__, item.__name__, dict(vars(cycterm)))
