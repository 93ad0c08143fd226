"""Self-stabilisation of ring protocols."""

from collections.abc import Mapping
from typing import Literal, TypeAlias

from ._arguments import DEFAULT_MEMORY, DEFAULT_TIMEOUT, Text, content, limits, whole
from ._errors import warn_of
from ._native import Outcome, Question
from ._result import Result

Scheduler: TypeAlias = Literal["central", "distributed", "synchronous"]
Fairness: TypeAlias = Literal["none", "weak", "random"]


class RingResult(Result):
    """Whether a protocol stabilises.

    Attributes:
        size: After NO, the size of the ring that fails, and otherwise None. The proof says if it is not known
            to be the least.
        fault: After NO, "escape", "deadlock" or "livelock", and otherwise None.
    """

    size: int | None
    fault: str | None

    def __init__(self, outcome: Outcome) -> None:
        super().__init__(outcome, outcome.ring_warnings())
        self.size, self.fault = outcome.ring_fault() or (None, None)


def ring(
    text: Text,
    size: int | None = None,
    defines: Mapping[str, int] | None = None,
    *,
    scheduler: Scheduler | None = None,
    fairness: Fairness | None = None,
    timeout: float = DEFAULT_TIMEOUT,
    jobs: int | None = None,
    memory: int = DEFAULT_MEMORY,
) -> RingResult:
    """Searches for a proof that a protocol stabilises, or for the least ring on which it fails.

    Args:
        text: The protocol, as guarded commands or as tables in JSON, or the `pathlib.Path` of its file.
        size: The one size to decide. By default all allowed sizes are.
        defines: Other values for the constants of the protocol.
        scheduler: Which processes move in one step. By default the text says, or else it is "central".
        fairness: Which endless runs count. By default the text says, or else it is "none".
        timeout, jobs, memory: As for `prove`.

    Raises:
        ReadError: The protocol cannot be read, or lacks this size or one of these constants.

    >>> result = ring("var x: bool   if x != left.x then x := left.x   legitimate: all x = left.x")
    >>> result.answer, result.size, result.fault
    ('NO', 3, 'livelock')
    """
    outcome = question(text, size, defines, scheduler, fairness).decide(limits(timeout, jobs, memory))
    warn_of(outcome.ring_warnings())
    return RingResult(outcome)


def question(
    text: Text, size: int | None, defines: Mapping[str, int] | None, scheduler: str | None, fairness: str | None
) -> Question:
    values = {str(name): whole(value, f"the constant {name}") for name, value in dict(defines or {}).items()}
    size = None if size is None else whole(size, "size", 0)
    return Question(content(text, "the protocol"), size, values, scheduler, fairness)
