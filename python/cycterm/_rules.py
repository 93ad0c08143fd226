"""Termination of rewrite rules."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Literal, TypeAlias, TypedDict

from ._arguments import DEFAULT_MEMORY, DEFAULT_TIMEOUT, TEXT_TYPES, Text, content, limits
from ._errors import warn_of
from ._native import Rules
from ._pairs import Pairs, from_pairs
from ._result import Result

if TYPE_CHECKING:
    from typing_extensions import Unpack

Mode: TypeAlias = Literal["cycle", "string"]


class Reading(TypedDict, total=False):
    """The keywords that say how a text is read. Each is a flag of the command."""

    input_format: Literal["plain", "srs", "trs", "ari", "xml"] | None
    symbols: Literal["letters", "indexed", "words"] | None
    empty_word: str | None
    comment: str | None
    signs: Literal["symbols", "notation"] | None
    look_alikes: Literal["same", "distinct"] | None
    orient: bool


_AUTOMATIC: dict[str, str | bool | None] = dict.fromkeys(Reading.__annotations__)


def prove(
    rules: Text | Pairs,
    *,
    weak: Pairs | None = None,
    mode: Mode = "cycle",
    timeout: float = DEFAULT_TIMEOUT,
    jobs: int | None = None,
    memory: int = DEFAULT_MEMORY,
    strategy: str | Iterable[str] = (),
    certified: bool = False,
    **reading: "Unpack[Reading]",
) -> Result:
    """Searches for a proof that the rules terminate, or that they do not.

    Args:
        rules: Text in any format, the `pathlib.Path` of a file, pairs of a left and a right side, or a mapping
            from left to right sides. A side is a string, each character of which is a symbol, or a sequence of
            hashable symbols.
        weak: Further pairs, whose steps do not count. In a text, weak rules are written with `->=`.
        mode: Whether the rules rewrite cycles or strings.
        timeout: The seconds after which the answer is MAYBE.
        jobs: How many cores to use. By default all are.
        memory: The most MiB that the search should add to the process.
        strategy: The only techniques to use, named as for `--strategy`.
        certified: Whether to use only the proof rules that Coq can confirm.
        **reading: How a text is read: `input_format`, `symbols`, `empty_word`, `comment`, `signs`, `look_alikes`
            and `orient`, as the flags of the command. A `ReadWarning` names the one that settles a doubt.

    Raises:
        ReadError: The rules cannot be read.

    >>> prove({"ba": "ab"}, weak=[("c", "")], mode="string").answer
    'YES'
    """
    search = limits(timeout, jobs, memory)
    strategies = strategy.split(",") if isinstance(strategy, str) else list(strategy)
    system = read(rules, weak, mode, reading)
    doubts = system.warnings()
    warn_of(doubts)
    return Result(system.prove(search, strategies, certified), doubts)


def read(rules: Text | Pairs, weak: Pairs | None, mode: Mode, reading: Reading) -> Rules:
    settings = dict(_AUTOMATIC)
    for name, value in reading.items():
        if name not in settings:
            raise TypeError(f"unexpected keyword argument {name!r}")
        if not isinstance(value, bool if name == "orient" else str | None):
            raise TypeError(f"{name} cannot be {value!r}")
        settings[name] = value
    if isinstance(rules, TEXT_TYPES):
        if weak:
            raise TypeError("`weak` goes with rules that are pairs; in a text, write a weak rule with ->=")
        return Rules.read(content(rules, "the rules"), mode, settings)
    # Pairs are always read from left to right.
    for name in reading.keys() - {"orient"}:
        if settings[name] is not None:
            raise TypeError(f"{name} is only for rules that are text")
    return from_pairs(rules, () if weak is None else weak, mode)
