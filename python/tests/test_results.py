"""Showing, storing and checking results."""

import json
import pickle

import pytest

import cycterm

MARKUP = "<img/src=x&y>"


def test_a_result_is_not_a_truth_value() -> None:
    with pytest.raises(TypeError, match="MAYBE"):
        bool(cycterm.prove("a -> b"))


def test_a_result_shows_its_proof() -> None:
    result = cycterm.prove("ab -> ba")
    assert str(result).startswith("NO\nThese rules do not terminate on cycles")
    assert repr(result) == "<cycterm.Result: NO in cycle mode>"
    assert "Theorem answer" in result.render("coq")
    assert "cycle_terminating" in result.render("coq-statement")
    assert "\\documentclass" in result.render("latex")


def test_a_long_list_of_rules_is_shown_whole_on_request() -> None:
    result = cycterm.prove([([f"s{n}"], []) for n in range(500)])
    assert "s250 ->" not in str(result)
    assert "s250 ->" in result.render(all_rules=True)


def test_a_notebook_gets_symbols_as_text_and_keeps_its_own_style() -> None:
    html = cycterm.prove([([MARKUP, "b"], ["b", MARKUP])])._repr_html_()
    assert "&lt;img/src=x&amp;y&gt;" in html
    assert not any(text in html for text in ("<img", "<script", "<html", ":root", "body {"))


def test_results_can_be_pickled(collatz: str) -> None:
    with pytest.warns(cycterm.ReadWarning):
        results = [
            cycterm.prove("aa -> 1"),
            cycterm.prove("ab -> ba"),
            cycterm.prove(collatz, mode="string", timeout=0.05),
        ]
    for result in results:
        copy = pickle.loads(pickle.dumps(pickle.loads(pickle.dumps(result))))
        assert (copy.answer, copy.certificate, copy.warnings) == (result.answer, result.certificate, result.warnings)
        assert (str(copy), repr(copy), copy._repr_html_()) == (str(result), repr(result), result._repr_html_())


def test_maybe_has_no_proof(collatz: str) -> None:
    result = cycterm.prove(collatz, mode="string", timeout=0.05)
    assert (result.answer, result.certificate) == ("MAYBE", None)
    assert "What to try next" in str(result)
    for maybe in (result, pickle.loads(pickle.dumps(result))):
        with pytest.raises(ValueError, match="MAYBE"):
            maybe.render("coq")


def test_a_wrong_certificate_is_invalid() -> None:
    right = cycterm.prove("ab -> ba", mode="string").certificate
    changed = [
        ({"answer": "NO"}, "stated answer"),
        ({"proof": {"termination": []}}, "."),
        ({"unchecked": True, "proof": {"termination": [{"external": {"command": "liar"}}]}}, "external prover"),
        ({"version": 99}, "version 99"),
    ]
    wrong = [(json.dumps(json.loads(right) | change), cause) for change, cause in changed]
    for certificate, cause in [*wrong, ("[" * 100_000, "not a certificate"), (None, "MAYBE")]:
        with pytest.raises(cycterm.InvalidProof, match=cause):
            cycterm.check("ab -> ba", certificate, mode="string")
    with pytest.raises(cycterm.InvalidProof, match="string mode"):
        cycterm.check("ab -> ba", right)
