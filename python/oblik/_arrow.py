"""Columns of texts to tables of tokens, with no Python object for a token."""

from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from oblik._oblik import Engine

_PLACES = ("row", "sentence", "start", "end")
_STRINGS = ("text", "lemma", "upos", "xpos", "feats", "analysis")
MOST_TOKENS = 2**32 - 1


def tokens_of(engine: Engine, texts: Any, max_tokens: int = MOST_TOKENS) -> tuple[Any, list[int]]:
    """The table of tokens, and the rows of the texts that have more than `max_tokens`."""
    offsets, data = _buffers(texts)
    batches, truncated = [], []
    for numbers, strings, flags, cut in engine.columns(offsets, data, max_tokens):
        *places, words = (_array(pa.int64(), len(buffer) // 8, buffer) for buffer in numbers)
        count = len(flags[0])
        is_analysed, is_guess = (_array(pa.int8(), count, flag).cast(pa.bool_()) for flag in flags)
        columns = dict(zip(_PLACES, places, strict=True))
        for name, buffers in zip(_STRINGS, strings, strict=True):
            column = _array(pa.large_string(), count, *buffers)
            is_given = is_analysed if name == "feats" else pc.not_equal(column, "")
            columns[name] = pc.if_else(is_given, column, None).take(words)
        batches.append(pa.record_batch(columns | {"guess": is_guess.take(words)}))
        truncated += cut
    return pa.Table.from_batches(batches), truncated


def _array(kind: Any, length: int, *buffers: bytes) -> Any:
    return pa.Array.from_buffers(kind, length, [None, *map(pa.py_buffer, buffers)])


def _buffers(texts: Any) -> tuple[bytes, bytes]:
    if isinstance(texts, str | bytes):
        raise TypeError("expected a column of texts, not one text")
    if hasattr(texts, "to_arrow"):
        texts = texts.to_arrow()
    elif not isinstance(texts, pa.Array | pa.ChunkedArray):
        texts = pa.array(texts, pa.large_string(), from_pandas=True)
    kind = getattr(texts.type, "value_type", texts.type)
    if not any(word in str(kind) for word in ("string", "binary", "null")):
        raise TypeError(f"expected a column of strings, not of {texts.type}")
    texts = texts.cast(pa.large_binary()).fill_null(b"")
    if isinstance(texts, pa.ChunkedArray):
        texts = texts.combine_chunks()
    if len(texts) == 0:
        return bytes(8), b""
    _, offsets, data = texts.buffers()
    offsets = offsets.to_pybytes()[8 * texts.offset : 8 * (texts.offset + len(texts) + 1)]
    ends = memoryview(offsets).cast("q")
    return offsets, data[ends[0] : ends[-1]].to_pybytes() if data else b""
