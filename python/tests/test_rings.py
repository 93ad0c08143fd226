"""Ring protocols."""

import pickle
from pathlib import Path

import pytest

import cycterm

K_STATES = Path(__file__).parents[2] / "examples/rings/dijkstra-k-state.ring"


def test_a_failing_ring_has_a_size_and_a_fault() -> None:
    result = cycterm.ring(K_STATES.read_text(), defines={"K": 3})
    for shown in (result, pickle.loads(pickle.dumps(result))):
        assert (shown.answer, shown.size, shown.fault) == ("NO", 5, "livelock")
        assert str(shown).startswith("NO\nFails at size 5: livelock")
    assert cycterm.check(K_STATES, result.certificate, defines={"K": 3}).size == 5


def test_a_yes_at_one_size_is_no_yes_at_all_sizes() -> None:
    result = cycterm.ring(K_STATES, size=4, defines={"K": 3})
    assert (result.answer, result.size, result.fault) == ("YES", None, None)
    assert cycterm.check(K_STATES, result.certificate, size=4, defines={"K": 3}).answer == "YES"
    with pytest.raises(cycterm.InvalidProof, match="size 4"):
        cycterm.check(K_STATES, result.certificate, defines={"K": 3})
    with pytest.raises(cycterm.InvalidProof, match="about a ring"):
        cycterm.check("ab -> ba", result.certificate)


def test_the_fairness_and_the_scheduler_are_part_of_the_question() -> None:
    copying = "var x: bool   if x != left.x then x := left.x   legitimate: all x = left.x"
    result = cycterm.ring(copying, size=4, fairness="random")
    assert result.answer == cycterm.check(copying, result.certificate, size=4, fairness="random").answer == "YES"
    assert cycterm.ring(copying, size=4, fairness="random", scheduler="synchronous").answer == "NO"
    with pytest.raises(cycterm.InvalidProof):
        cycterm.check(copying, result.certificate, size=4)
    with pytest.raises(ValueError, match="synchronous"):
        cycterm.ring(copying, scheduler="fair")


@pytest.mark.filterwarnings("ignore::cycterm.ReadWarning")
def test_an_empty_question_draws_a_warning() -> None:
    with pytest.warns(cycterm.ReadWarning, match="always true"):
        result = cycterm.ring("var x: bool   if x then x := false   legitimate: all x = x", size=3)
    assert result.warnings


def test_a_bad_question_names_its_cause() -> None:
    with pytest.raises(cycterm.ReadError) as caught:
        cycterm.ring("var x: bool\nif y then x := true\nlegitimate: all x")
    assert (caught.value.line, caught.value.column) == (2, 4)
    with pytest.raises(cycterm.ReadError, match="Q"):
        cycterm.ring(K_STATES, defines={"Q": 3})
    with pytest.raises(ValueError, match="size"):
        cycterm.ring(K_STATES, size=-1)
