"""The ways to give rules, and what is refused."""

import itertools
import json
import pickle
from pathlib import Path
from typing import Any

import pytest

import cycterm


def symbols(rules: Any) -> list[str]:
    return json.loads(cycterm.prove(rules, mode="string").certificate)["symbols"]


@pytest.mark.parametrize(
    "rules",
    [
        "ab -> ba",
        "(RULES a b -> b a)",
        "(format TRS)(fun a 1)(fun b 1)(rule (a (b x)) (b (a x)))",
        "ab -> ba".encode("utf-16"),
        [("ab", "ba")],
        [["ab", ["b", "a"]]],
        {"ab": "ba"},
        {(3, 12): [12, 3]},
        [(b"\0\1", b"\1\0")],
        [([None, (1, 2)], [(1, 2), None])],
        [([1, "1"], ["1", 1])],
    ],
)
def test_a_swap_terminates_only_on_strings(rules: Any) -> None:
    for mode, answer in (("cycle", "NO"), ("string", "YES")):
        result = cycterm.prove(rules, mode=mode)
        assert result.answer == cycterm.check(rules, result.certificate, mode=mode).answer == answer


def test_files_and_iterators(tmp_path: Path) -> None:
    (tmp_path / "rules").write_text("aa -> aba")
    assert cycterm.prove(tmp_path / "rules").answer == "YES"
    assert cycterm.prove(zip(["ab"], [reversed("ab")], strict=True)).answer == "NO"


def test_weak_rules_do_not_count() -> None:
    assert cycterm.prove([("a", "")], weak={"b": "bb"}).answer == "YES"
    assert cycterm.prove([("a", "")], weak=[("b", "ba")]).answer == "NO"


def test_symbols_that_print_alike_stay_apart() -> None:
    class Anonymous:
        def __repr__(self) -> str:
            return "x" * 5000

    odd = [1, "1", "'1'", "", " ", "\0", "\ud800", "ε", "a b", "é", "e\u0301", *(Anonymous() for _ in range(3))]
    chain = [([a], [b]) for a, b in itertools.pairwise(odd)]
    assert len(set(symbols(chain))) == len(odd)
    assert cycterm.check(chain, cycterm.prove(chain).certificate).answer == "YES"


def test_a_certificate_holds_for_the_rules_in_any_order() -> None:
    rules = [([1], ["1"]), (["1"], [2])]
    assert cycterm.check(rules[::-1], cycterm.prove(rules).certificate).answer == "YES"
    with pytest.raises(cycterm.InvalidProof, match="other rules"):
        cycterm.check([(["1"], [1]), ([1], [2])], cycterm.prove(rules).certificate)


@pytest.mark.parametrize(
    ("rules", "keywords", "error", "cause"),
    [
        (["ab", "ba"], {}, TypeError, "rule 1 must be a pair"),
        ([("a", "b"), ("a", "b", "c")], {}, TypeError, "rule 2 must be a pair"),
        ([{"a", "b"}], {}, TypeError, "must be a pair"),
        ([({1, 2}, [1])], {}, TypeError, "not set"),
        ([(1, 2)], {}, TypeError, "not int"),
        ([([[1]], [])], {}, TypeError, "hashable"),
        (None, {}, TypeError, "NoneType"),
        ([], {}, cycterm.ReadError, "no rule"),
        ("", {}, cycterm.ReadError, "no rule"),
        ([(itertools.count(), [])], {}, cycterm.ReadError, "rule 1: a side may have at most"),
        ("var x: bool\nlegitimate: all x", {}, cycterm.ReadError, "cycterm.ring"),
        ("a -> b", {"weak": [("b", "a")]}, TypeError, "->="),
        ([("a", "b")], {"weak": "b -> a"}, TypeError, "weak rules must be pairs"),
        ([("a", "1")], {"empty_word": "1"}, TypeError, "only for rules that are text"),
        ("a -> b", {"mode": "strings"}, ValueError, "mode="),
        ("a -> b", {"symbols": "long"}, ValueError, "letters"),
        ("a -> b", {"timout": 1}, TypeError, "timout"),
        ("a -> b", {"timeout": float("nan")}, ValueError, "timeout"),
        ("a -> b", {"timeout": "1"}, TypeError, "timeout"),
        ("a -> b", {"jobs": 0}, ValueError, "jobs"),
        ("a -> b", {"memory": 1}, ValueError, "memory"),
        ("a -> b", {"strategy": "luck"}, ValueError, "the strategies are"),
        ("a -> b", {"strategy": ["path-order"]}, ValueError, "cycle mode"),
    ],
)
def test_bad_input_names_its_cause(rules: Any, keywords: Any, error: type[Exception], cause: str) -> None:
    with pytest.raises(error, match=cause):
        cycterm.prove(rules, **keywords)


def test_a_read_error_has_its_place_and_can_be_pickled() -> None:
    with pytest.raises(ValueError, match="^line 2, column") as caught:
        cycterm.prove("a -> b\na -> b -> -> c")
    copy = pickle.loads(pickle.dumps(caught.value))
    assert (type(copy), copy.line, copy.column, str(copy)) == (
        cycterm.ReadError,
        2,
        caught.value.column,
        str(caught.value),
    )


def test_a_doubt_reaches_the_caller_and_a_keyword_settles_it() -> None:
    with pytest.warns(cycterm.ReadWarning, match="empty_word='1'") as caught:
        result = cycterm.prove("aa -> 1")
    assert caught[0].filename == __file__
    assert result.warnings
    assert "Warning:" in str(result)
    assert cycterm.prove("aa -> 1", empty_word="1").warnings == ()


def test_equations_are_oriented_only_on_request() -> None:
    with pytest.raises(cycterm.ReadError, match="orient=True"):
        cycterm.prove("ab = ba")
    assert cycterm.prove("ab = ba", orient=True).answer == "NO"


@pytest.mark.parametrize("side", ["a b", "ε", "a^2"])
def test_notation_in_a_pair_draws_a_warning(side: str) -> None:
    with pytest.warns(cycterm.ReadWarning, match="rule 1: .* is read as a symbol"):
        cycterm.prove([("cccc", side)])
