"""The result of a search or a check."""

from collections.abc import Iterable
from typing import Any, Literal, NoReturn, TypeAlias

from ._native import Certificate, Outcome

Format: TypeAlias = Literal["text", "json", "html", "html-fragment", "latex", "coq", "coq-statement"]

_FORMATS_OF_MAYBE: tuple[Format, ...] = ("text", "json", "html", "html-fragment", "latex")


class Result:
    """An answer with its proof. `print` shows the proof, and so does a notebook.

    Attributes:
        answer: "YES", "NO" or "MAYBE".
        warnings: Doubts about the input, and techniques that broke on the way.
    """

    answer: Literal["YES", "NO", "MAYBE"]
    warnings: tuple[str, ...]

    def __init__(self, outcome: Outcome, doubts: Iterable[str] = ()) -> None:
        self.answer = outcome.answer()
        self.warnings = (*doubts, *outcome.warnings())
        self._claim = outcome.claim()
        self._outcome: Outcome | None = outcome
        self._certificate: str | None = None
        self._texts: dict[tuple[str, bool], str] = {}

    @property
    def certificate(self) -> str | None:
        """The proof as JSON text, for `check`. After MAYBE it is None."""
        if self._certificate is None and self._outcome is not None:
            self._certificate = self._outcome.certificate()
        return self._certificate

    def render(self, format: Format = "text", *, all_rules: bool = False) -> str:
        """The proof in a format of the command. After MAYBE it is what remains and what was tried.

        A long list of rules is summarised, unless `all_rules` is set.

        Raises:
            ValueError: A file for Coq is asked for, and there is no proof that Coq can confirm.
        """
        if self._outcome is None and self.certificate is not None:
            self._outcome = Certificate(self.certificate.encode()).check_alone()
        if self._outcome is not None:
            return self._outcome.render(format, all_rules)
        if (format, all_rules) not in self._texts:
            raise ValueError(f"the answer is MAYBE, which has only the formats {', '.join(_FORMATS_OF_MAYBE)}")
        return self._texts[format, all_rules]

    def __str__(self) -> str:
        return f"{self.answer}\n{self.render()}".rstrip("\n")

    def __repr__(self) -> str:
        return f"<cycterm.{type(self).__name__}: {self._claim}>"

    def _repr_html_(self) -> str:
        return self.render("html-fragment")

    def __bool__(self) -> NoReturn:
        raise TypeError('a result is neither true nor false, since it can be MAYBE; test result.answer == "YES"')

    def __getstate__(self) -> dict[str, Any]:
        # A proof is stored as its certificate, and is checked again when it is next shown.
        formats = _FORMATS_OF_MAYBE if self.certificate is None else ()
        texts = {(name, whole): self.render(name, all_rules=whole) for name in formats for whole in (False, True)}
        return {**vars(self), "_outcome": None, "_texts": texts}
