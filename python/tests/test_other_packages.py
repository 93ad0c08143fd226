"""Rules as other packages give them."""

import pytest

import cycterm


@pytest.mark.parametrize("alphabet", ["ab", [0, 1]])
def test_the_active_rules_of_libsemigroups(alphabet: str | list[int]) -> None:
    semigroups = pytest.importorskip("libsemigroups_pybind11")
    semigroups.ReportGuard(False)
    a, b = alphabet[:1], alphabet[1:]
    presentation = semigroups.Presentation(alphabet)
    presentation.contains_empty_word(True)
    for relator in (a * 2, b * 3, (a + b) * 5):
        semigroups.presentation.add_rule(presentation, relator, alphabet[:0])
    completion = semigroups.KnuthBendix(semigroups.congruence_kind.twosided, presentation)
    completion.run()
    result = cycterm.prove(completion.active_rules(), mode="string")
    assert result.answer == "YES"
    assert cycterm.check(list(completion.active_rules()), result.certificate, mode="string").answer == "YES"


def test_the_words_of_sympy_are_read_letter_by_letter() -> None:
    _, a, b = pytest.importorskip("sympy.combinatorics.free_groups").free_group("a, b")
    # By syllables, this would be a renaming of one symbol.
    assert cycterm.prove({a**2: a**3}, mode="string").answer == "NO"
    assert cycterm.prove({a * b: a**-1 * b**2}, mode="string").answer == "YES"


def test_the_arrays_of_numpy() -> None:
    numpy = pytest.importorskip("numpy")
    assert cycterm.prove(numpy.array([[[0, 1], [1, 0]]])).answer == "NO"
