"""The arguments that rules and rings have in common."""

import operator
import os
from typing import TypeAlias

Text: TypeAlias = str | bytes | os.PathLike[str]
TEXT_TYPES = (str, bytes, bytearray, os.PathLike)

DEFAULT_TIMEOUT = 60
DEFAULT_MEMORY = 2048
_LEAST_MEMORY = 64
_LARGEST = 2**63 - 1


def content(text: object, name: str) -> bytes:
    """The bytes of a text, or of the file at a path."""
    if isinstance(text, str):
        return text.encode(errors="surrogatepass")
    if isinstance(text, bytes | bytearray):
        return bytes(text)
    if isinstance(text, os.PathLike):
        with open(text, "rb") as file:
            return file.read()
    raise TypeError(f"{name} must be text or a path, not {type(text).__name__}")


def whole(number: int, name: str, least: int = -_LARGEST) -> int:
    try:
        number = operator.index(number)
    except TypeError:
        raise TypeError(f"{name} must be a whole number, not {number!r}") from None
    if not least <= number <= _LARGEST:
        raise ValueError(f"{name} must be at least {least}" if number < least else f"{name} is too large")
    return number


def limits(timeout: float, jobs: int | None, memory: int) -> tuple[float, int | None, int]:
    if not hasattr(timeout, "__float__"):
        raise TypeError(f"timeout must be a number of seconds, not {timeout!r}")
    if not timeout > 0:
        raise ValueError(f"timeout must be a positive number of seconds, not {timeout!r}")
    return float(timeout), None if jobs is None else whole(jobs, "jobs", 1), whole(memory, "memory", _LEAST_MEMORY)
