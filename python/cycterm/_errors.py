"""Exceptions and warnings."""

import warnings
from collections.abc import Iterable


class ReadError(ValueError):
    """The input is not a system of rules, or not a protocol.

    `line` and `column` count from 1. They are None if the cause has no place in a text.
    """

    def __init__(self, cause: str, line: int | None = None, column: int | None = None) -> None:
        super().__init__(cause, line, column)
        self.line = line
        self.column = column

    def __str__(self) -> str:
        place = "" if self.line is None else f"line {self.line}, column {self.column}: "
        return place + _with_keywords(self.args[0])


class InvalidProof(ValueError):
    """The checker does not accept a certificate for this question."""


class ReadWarning(UserWarning):
    """The input may not say what its author meant. The message says what was assumed."""


def warn_of(doubts: Iterable[str]) -> None:
    """Warns the caller of the public function that calls this."""
    for doubt in doubts:
        warnings.warn(_with_keywords(doubt), ReadWarning, stacklevel=3)


def _with_keywords(message: str) -> str:
    """Adds the keyword for each flag of the command that the message names."""
    flags = [part[2:].partition(" ") for part in message.split("`") if part.startswith("--") and part[2:3].isalpha()]
    keywords = [f"{name.replace('-', '_')}={value or True!r}" for name, _, value in flags]
    return f"{message} (in Python: {' or '.join(keywords)})" if keywords else message
