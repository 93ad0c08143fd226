"""Checking stored proofs."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

from ._arguments import TEXT_TYPES, Text, content
from ._errors import InvalidProof, warn_of
from ._native import Certificate
from ._pairs import Pairs
from ._result import Result
from ._rings import Fairness, RingResult, Scheduler, question
from ._rules import Mode, Reading, read

if TYPE_CHECKING:
    from typing_extensions import Unpack


def check(
    rules: Text | Pairs,
    certificate: Text | None,
    *,
    weak: Pairs | None = None,
    mode: Mode = "cycle",
    size: int | None = None,
    defines: Mapping[str, int] | None = None,
    scheduler: Scheduler | None = None,
    fairness: Fairness | None = None,
    **reading: "Unpack[Reading]",
) -> Result:
    """Checks, without a search, that a certificate settles the rules, or the protocol that stands in their place.

    The other arguments say what is asked, as they do for `prove` and `ring`.

    Raises:
        InvalidProof: The certificate is missing, malformed or wrong, answers another question, or rests on the word
            of an external prover.
        ReadError: The rules or the protocol cannot be read.

    >>> from cycterm import prove
    >>> check("aa -> aba", prove("aa -> aba").certificate).answer
    'YES'
    """
    if certificate is None:
        raise InvalidProof("the certificate is None: the answer MAYBE has none")
    stored = Certificate(content(certificate, "the certificate"))
    if isinstance(rules, TEXT_TYPES):
        rules = content(rules, "the rules")
        if not reading.get("input_format"):
            stored.require_kind_of(rules)
        if stored.is_about_ring():
            if weak or mode != "cycle" or reading:
                raise TypeError("`weak`, `mode` and the keywords for reading are only for rules")
            outcome = question(rules, size, defines, scheduler, fairness).check(stored)
            warn_of(outcome.ring_warnings())
            return RingResult(outcome)
    if size is not None or defines or scheduler or fairness:
        raise TypeError("`size`, `defines`, `scheduler` and `fairness` are only for ring protocols")
    system = read(rules, weak, mode, reading)
    doubts = system.warnings()
    warn_of(doubts)
    return Result(system.check(stored), doubts)
