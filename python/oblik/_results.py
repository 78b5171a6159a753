"""What analysis and generation give. Each is plain data, and outlives its analyser."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from html import escape
from typing import Any, overload

from oblik._oblik import Analysis


@dataclass(frozen=True, slots=True)
class Morpheme:
    """A piece of a word: `word[start:end]` is its `form`."""

    form: str
    start: int
    end: int
    features: tuple[str, ...]

    def to_dict(self) -> dict[str, Any]:
        """Its attributes as plain data."""
        return {
            "form": self.form,
            "start": self.start,
            "end": self.end,
            "features": list(self.features),
        }


@dataclass(frozen=True, slots=True)
class Form:
    """A generated word form."""

    form: str
    analysis: str
    weight: float
    guess: bool
    features: tuple[str, ...] = field(repr=False)

    def to_dict(self) -> dict[str, Any]:
        """Its attributes as plain data."""
        plain = {
            "form": self.form,
            "analysis": self.analysis,
            "weight": self.weight,
            "guess": self.guess,
        }
        return plain | {"features": list(self.features)}


@dataclass(frozen=True, slots=True)
class Token:
    """A token of a text, `text[start:end]`, with its analyses, best first."""

    text: str
    start: int
    end: int
    analyses: list[Analysis] = field(hash=False)

    @property
    def lemma(self) -> str | None:
        """That of its best analysis, if it has one."""
        return self.analyses[0].lemma if self.analyses else None

    @property
    def upos(self) -> str | None:
        """That of its best analysis, if it has one."""
        return self.analyses[0].upos if self.analyses else None

    def to_dict(self) -> dict[str, Any]:
        """Its attributes as plain data."""
        analyses = [analysis.to_dict() for analysis in self.analyses]
        return {"text": self.text, "start": self.start, "end": self.end, "analyses": analyses}


@dataclass(frozen=True, slots=True)
class Sentence(Sequence[Token]):
    """A sequence of tokens, `text[start:end]`. A notebook shows it as a table."""

    text: str
    start: int
    end: int
    tokens: tuple[Token, ...] = field(repr=False)

    @overload
    def __getitem__(self, index: int) -> Token: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Token]: ...
    def __getitem__(self, index: int | slice) -> Token | Sequence[Token]:
        return self.tokens[index]

    def __len__(self) -> int:
        return len(self.tokens)

    def __iter__(self) -> Iterator[Token]:
        return iter(self.tokens)

    def to_dict(self) -> dict[str, Any]:
        """Its attributes as plain data."""
        tokens = [token.to_dict() for token in self.tokens]
        return {"text": self.text, "start": self.start, "end": self.end, "tokens": tokens}

    def _repr_html_(self) -> str:
        def row(tag: str, cells: Sequence[str]) -> str:
            return (
                "<tr>" + "".join(f'<{tag} dir="auto">{escape(c)}</{tag}>' for c in cells) + "</tr>"
            )

        head = row("th", ["token", "lemma", "UPOS", "features", "morphemes", "analyses"])
        body = "".join(row("td", _cells(token)) for token in self.tokens)
        return f"<table><thead>{head}</thead><tbody>{body}</tbody></table>"


def _cells(token: Token) -> list[str]:
    if not token.analyses:
        return [token.text, "", "", "", "", "0"]
    best = token.analyses[0]
    feats = " ".join(f"{name}={value}" for name, value in best.feats.items())
    morphemes = "·".join(morpheme.form or "∅" for morpheme in best.morphemes) or best.analysis
    return [token.text, best.lemma, best.upos or "", feats, morphemes, str(len(token.analyses))]


def analysis_to_dict(analysis: Analysis) -> dict[str, Any]:
    names = ("lemma", "root_lemma", "weight", "guess", "upos", "xpos")
    plain = {name: value for name in names if (value := getattr(analysis, name)) is not None}
    if analysis.upos or analysis.feats:
        plain["feats"] = analysis.feats
    if morphemes := analysis.morphemes:
        plain["morphemes"] = [morpheme.to_dict() for morpheme in morphemes]
    elif analysis.features:
        plain["features"] = list(analysis.features)
    return plain | {"analysis": analysis.analysis}


def analysis_repr(analysis: Analysis) -> str:
    names = ("lemma", "upos", "feats") if analysis.upos else ("analysis",)
    fields = ((name, getattr(analysis, name)) for name in (*names, "weight", "guess"))
    return f"Analysis({', '.join(f'{name}={value!r}' for name, value in fields if value)})"
