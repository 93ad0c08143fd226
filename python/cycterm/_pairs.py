"""Rules that are given as pairs of words over any hashable symbols."""

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence, Set
from itertools import islice
from typing import Any, TypeAlias

from ._native import MAX_RULES, MAX_SIDE, Rules

Side: TypeAlias = Sequence[Hashable]
# The keys of a mapping cannot be typed as sides, since `Mapping` is invariant in them.
Pairs: TypeAlias = Mapping[Any, Side] | Iterable[Sequence[Side]]

_LONGEST_NAME = 200


def from_pairs(strict: Pairs, weak: Pairs, mode: str) -> Rules:
    doubts: dict[str, str] = {}
    groups = [list(_rules(strict, "rule", doubts)), list(_rules(weak, "weak rule", doubts))]
    names = _names(dict.fromkeys(symbol for group in groups for rule in group for side in rule for symbol in side))
    named = [[([names[a] for a in lhs], [names[a] for a in rhs]) for lhs, rhs in group] for group in groups]
    return Rules.from_pairs(named[0], named[1], mode, [f"{place}: {doubt}" for doubt, place in doubts.items()])


def _rules(pairs: object, kind: str, doubts: dict[str, str]) -> Iterator[tuple[Side, Side]]:
    """The sides of each rule. `doubts` gets each doubt with the first place at which it arises."""
    if isinstance(pairs, str | bytes) or not isinstance(pairs, Iterable):
        raise TypeError(f"the {kind}s must be pairs or a mapping, not {type(pairs).__name__}")
    # One more than the limit is enough to be refused, also of an endless iterator.
    for number, pair in enumerate(islice(pairs.items() if isinstance(pairs, Mapping) else pairs, MAX_RULES + 1), 1):
        place = f"{kind} {number}"
        # A string of two letters would unpack as a pair, and a set in any order.
        is_ordered = isinstance(pair, Iterable) and not isinstance(pair, str | bytes | Set | Mapping)
        sides = tuple(islice(pair, 3)) if is_ordered else ()
        if len(sides) != 2:
            raise TypeError(f"{place} must be a pair of a left and a right side, not {pair!r:.60}")
        for side in sides:
            if isinstance(side, str) and (doubt := _doubt(side)):
                doubts.setdefault(doubt, place)
        yield _word(sides[0], place), _word(sides[1], place)


def _doubt(side: str) -> str | None:
    """What looks like notation in a string, each character of which is a symbol."""
    if " " in side:
        return "a space is read as a symbol; for symbols with longer names, give the side as a list"
    if "ε" in side:
        return "ε is read as a symbol; the empty word is the empty string"
    if "^" in side or "**" in side:
        return "the sign of a power is read as a symbol; write the power out, or give the rules as text"
    return None


def _word(side: object, place: str) -> Side:
    if isinstance(side, str):
        return side
    if hasattr(side, "letter_form"):
        # An element of a free group in SymPy is a tuple of syllables, and not of letters.
        side = side.letter_form
    elif hasattr(side, "tolist"):
        side = side.tolist()
    if not isinstance(side, Sequence | Iterator):
        raise TypeError(f"{place}: a side must be a string or a sequence of symbols, not {type(side).__name__}")
    word = tuple(islice(side, MAX_SIDE + 1))
    try:
        hash(word)
    except TypeError as error:
        raise TypeError(f"{place}: a symbol must be hashable ({error})") from None
    return word


def _names(symbols: Iterable[Hashable]) -> dict[Hashable, str]:
    """A different name for each symbol. Unless two have the same `repr`, the order of the rules does not matter."""
    names = {symbol: _legible(str(symbol)) for symbol in symbols}
    taken = set(names.values())
    if len(taken) == len(names):
        return names
    uses = Counter(names.values())
    taken = {name for name in taken if uses[name] == 1}
    for symbol, name in names.items():
        if uses[name] > 1:
            name = _legible(repr(symbol))
            while name in taken:
                name = f"{name}#{len(taken)}"
            names[symbol] = name
            taken.add(name)
    return names


def _legible(name: str) -> str:
    """A name that shows as one symbol in a proof."""
    name = name.replace(", ", ",")[:_LONGEST_NAME]
    if name == "ε":
        return repr(name)
    is_plain = name and name.isprintable() and " " not in name
    return name if is_plain else ascii(name).replace(" ", r"\x20")[:_LONGEST_NAME]
