"""Loading a grammar, and what an analyser does."""

import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from oblik._errors import GrammarError
from oblik._files import FilePath, paths_of, replacing
from oblik._oblik import Analysis, Engine, Machine, grammar_flags
from oblik._options import flags_of, with_model_read
from oblik._results import Form, Sentence, Token

# Each set of options has buffers of its own, so only so many are kept.
_MOST_ENGINES = 16
_ONLY_FOR_TEXT = ("sentence_per_line", "gaps")


def load(*paths: FilePath, **options: Any) -> "Analyzer":
    """The analyser of a grammar, named as by the command's `-g`; with no path, Croatian.

    `options` are the flags of `oblik analyze`, such as `tags="apertium"` or `best=1`. Those that
    are not about compiling become the defaults of the analyser's methods.

    Raises `GrammarError`, and warns with `OblikWarning`.
    """
    names, compiling = [os.fspath(path) for path in paths], set(grammar_flags()) - {"grammar"}
    own = {name: options.pop(name) for name in list(options) if name.replace("_", "-") in compiling}
    flags = flags_of(own)
    if not flags and not names:
        machine = Machine.bundled()
    elif not flags and len(names) == 1 and names[0].endswith(".oblik") and os.path.isfile(names[0]):
        try:
            machine = Machine.from_bytes(Path(names[0]).read_bytes())
        except GrammarError as error:
            raise GrammarError(f"cannot open {names[0]}: {error}", names[0]) from None
    else:
        machine = Machine.compile(flags_of({"grammar": names}) + flags)
    return Analyzer(machine, options, ", ".join(map(repr, names)))


class Analyzer:
    """A compiled grammar, from `load`. Threads can share one, and it can be pickled.

    The keyword arguments of its methods are the flags of `oblik analyze`, with `_` for `-`:
    `best`, `beam`, `guess`, `case`, `context`, `model`, `relax`, `threads` and the others.
    """

    def __init__(self, machine: Machine, options: Mapping[str, Any], source: str) -> None:
        self._machine, self._options, self._source = machine, with_model_read(options), source
        self._engines: dict[tuple[Any, ...], Engine] = {}
        self._analyze = self._engine("words", {}).analyze

    def analyze(self, word: str, **options: Any) -> list[Analysis]:
        """The analyses of one word, best first. An unknown word has none."""
        return self._engine("words", options).analyze(word) if options else self._analyze(word)

    def analyze_many(self, words: Iterable[str], **options: Any) -> list[list[Analysis]]:
        """The analyses of each word, on all cores."""
        return self._engine("words", options).analyze_many(_listed(words))

    def generate(self, request: str, **options: Any) -> list[Form]:
        """The forms of an analysis, or of a lemma with some features or none, best first."""
        forms = self._engine("words", options).generate(request)
        return [Form(*form[:4], tuple(form[4])) for form in forms]

    def annotate(self, text: str, **options: Any) -> list[Sentence]:
        """The sentences of running text. With `context=True`, analyses are ranked in context."""
        return self.annotate_many([text], **options)[0]

    def annotate_many(self, texts: Iterable[str], **options: Any) -> list[list[Sentence]]:
        """The sentences of each text, on all cores."""
        texts = _listed(texts)
        found = self._engine("text", options).annotate_many(texts)
        return [[_sentence(text, it) for it in all] for text, all in zip(texts, found, strict=True)]

    def annotate_arrow(self, texts: Any, **options: Any) -> Any:
        """A `pyarrow.Table` with a row for each token of `texts`, and its best analysis.

        `texts` is a list, or a column of Arrow, pandas or Polars; a null has no tokens. The table's
        columns are `row` (the text's), `sentence`, `start`, `end`, `text`, `lemma`, `upos`,
        `xpos`, `feats`, `analysis` and `guess`.
        """
        from oblik._arrow import tokens_of

        return tokens_of(self._engine("text", {"best": 1} | options), texts)[0]

    def annotate_file(
        self, source: FilePath | Iterable[FilePath], output: FilePath, **options: Any
    ) -> str | None:
        """Annotates one file or several into `output`, as `oblik analyze` does.

        `input` is `"text"` and `format` is `"conllu"` unless they are given. With `stats=True`,
        the result is the report of coverage and speed.
        """
        sources, options = paths_of(source), {"format": "conllu"} | self._options | options
        engine = self._engine(options.pop("input", "text"), options)
        with replacing(output, sources) as draft:
            return engine.annotate_files(sources, str(draft))

    def train(
        self, treebank: FilePath | Iterable[FilePath], output: FilePath, **options: Any
    ) -> None:
        """Learns from CoNLL-U to rank in context. Use the result as `model=output`."""
        sources = paths_of(treebank)
        engine = self._engine("conllu", options | {"context": False, "model": None})
        with replacing(output, sources) as draft:
            draft.write_bytes(engine.train(sources))

    def save(self, path: FilePath) -> None:
        """Writes a `.oblik` file, which loads with no compiling."""
        with replacing(path) as draft:
            draft.write_bytes(self._machine.to_bytes())

    def with_options(self, **options: Any) -> "Analyzer":
        """The same grammar with other defaults for its methods."""
        return Analyzer(self._machine, self._options | options, self._source)

    def _engine(self, kind: str, options: Mapping[str, Any]) -> Engine:
        usual = {
            k: v for k, v in self._options.items() if kind == "text" or k not in _ONLY_FOR_TEXT
        }
        chosen: dict[str, Any] = usual | with_model_read(options) | {"input": kind}
        model = chosen.pop("model", None)
        key = (model, *flags_of(chosen))
        if (engine := self._engines.get(key)) is None:
            if len(self._engines) >= _MOST_ENGINES:
                self._engines.clear()
            engine = self._engines[key] = Engine(self._machine, key[1:], model)
        return engine

    def __reduce__(self) -> tuple[Any, ...]:
        data = None if self._machine.is_bundled else self._machine.to_bytes()
        return _restore, (data, self._options, self._source)

    def __repr__(self) -> str:
        return f"<oblik.Analyzer of {self._source or 'Croatian'}>"


def _restore(data: bytes | None, options: Mapping[str, Any], source: str) -> Analyzer:
    return Analyzer(
        Machine.bundled() if data is None else Machine.from_bytes(data), options, source
    )


def _listed(strings: Iterable[str]) -> list[str]:
    if isinstance(strings, str):
        raise TypeError("expected several strings, not one")
    return list(strings)


def _sentence(text: str, found: list[tuple[int, int, list[Analysis]]]) -> Sentence:
    tokens = tuple(Token(text[start:end], start, end, analyses) for start, end, analyses in found)
    return Sentence(text[tokens[0].start : tokens[-1].end], tokens[0].start, tokens[-1].end, tokens)
