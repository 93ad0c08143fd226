"""Self-stabilisation of ring protocols."""

from collections.abc import Mapping

from ._arguments import DEFAULT_MEMORY, DEFAULT_TIMEOUT, Text, content, limits, whole
from ._native import Outcome, Question
from ._result import Result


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
        super().__init__(outcome)
        self.size, self.fault = outcome.ring_fault() or (None, None)


def ring(
    text: Text,
    size: int | None = None,
    defines: Mapping[str, int] | None = None,
    *,
    timeout: float = DEFAULT_TIMEOUT,
    jobs: int | None = None,
    memory: int = DEFAULT_MEMORY,
) -> RingResult:
    """Searches for a proof that a protocol stabilises, or for the least ring on which it fails.

    Args:
        text: The protocol, as guarded commands or as tables in JSON, or the `pathlib.Path` of its file.
        size: The one size to decide. By default all allowed sizes are.
        defines: Other values for the constants of the protocol.
        timeout, jobs, memory: As for `prove`.

    Raises:
        ReadError: The protocol cannot be read, or lacks this size or one of these constants.

    >>> result = ring("var x: bool   if x != left.x then x := left.x   legitimate: all x = left.x")
    >>> result.answer, result.size, result.fault
    ('NO', 3, 'livelock')
    """
    return RingResult(question(text, size, defines).decide(limits(timeout, jobs, memory)))


def question(text: Text, size: int | None, defines: Mapping[str, int] | None) -> Question:
    values = {str(name): whole(value, f"the constant {name}") for name, value in dict(defines or {}).items()}
    return Question(content(text, "the protocol"), None if size is None else whole(size, "size", 0), values)
