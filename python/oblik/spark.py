"""Annotation on Apache Spark. The driver and each executor need `oblik[spark]`."""

from collections.abc import Iterable, Iterator
from typing import Any
from weakref import WeakKeyDictionary

import pyarrow as pa
import pyarrow.compute as pc
from pyspark import Broadcast, SparkContext
from pyspark.sql import DataFrame
from pyspark.sql.pandas.types import from_arrow_type
from pyspark.sql.types import BinaryType, BooleanType, NullType, StringType, StructField, StructType

from oblik._analyzer import Analyzer, load
from oblik._arrow import tokens_of
from oblik._options import with_model_read

__all__ = ["annotate"]

_STRINGS = ("text", "lemma", "upos", "xpos", "feats", "analysis")
_TOKEN = pa.struct(
    [(name, pa.string()) for name in _STRINGS]
    + [("guess", pa.bool_())]
    + [(name, pa.int32()) for name in ("sentence", "start", "end")]
)
# Tokens take some thirty times the room of their text, so a batch is answered in parts of this size.
_PART_BYTES = 1 << 20

_shipped: WeakKeyDictionary[Analyzer, tuple[SparkContext, "Broadcast[Analyzer]"]] = (
    WeakKeyDictionary()
)


def annotate(
    frame: DataFrame,
    column: str,
    analyzer: Analyzer | None = None,
    *,
    output: str = "tokens",
    max_tokens: int = 200_000,
    **options: Any,
) -> DataFrame:
    """Adds the tokens of the texts in `column`, each with its best analysis.

    The column `output` is an array of structs, and null where the text is. Spark holds a row whole
    in memory, so it gets at most `max_tokens`; a second column, `OUTPUT_truncated`, says where
    there were more. `analyzer` is Croatian by default, and `options` are those of its methods.
    """
    if column not in frame.columns:
        raise ValueError(f"the frame has no column '{column}'")
    if not isinstance(frame.schema[column].dataType, StringType | BinaryType | NullType):
        raise TypeError(f"the column '{column}' does not hold text")
    added = [output, f"{output}_truncated"]
    if taken := set(added) & set(frame.columns):
        raise ValueError(f"the frame has a column '{min(taken)}'; name another with `output=`")
    if not 0 < max_tokens < 2**31:
        raise ValueError("`max_tokens` is 1 or more, and fits in 31 bits")
    analyzer = analyzer or load()
    # Spark gives each task one core.
    options = with_model_read({"threads": 1, "best": 1} | options)
    # A faulty option fails here, and not in each task.
    analyzer._engine("text", options)
    shipped = _ship(analyzer, frame.sparkSession.sparkContext)

    def run(batches: Iterable[Any]) -> Iterator[Any]:
        engine = shipped.value._engine("text", options)
        for batch in batches:
            for part in _parts(batch, column):
                table, truncated = tokens_of(engine, part.column(column), max_tokens)
                arrays = [*part.columns, *_nested(table, part.column(column), truncated)]
                yield pa.RecordBatch.from_arrays(arrays, [*part.schema.names, *added])

    kinds = [from_arrow_type(pa.list_(_TOKEN)), BooleanType()]
    return frame.mapInArrow(run, StructType([*frame.schema, *map(StructField, added, kinds)]))


def _ship(analyzer: Analyzer, context: SparkContext) -> "Broadcast[Analyzer]":
    """Spark sends a broadcast to an executor once, and each worker process unpickles it once."""
    if analyzer not in _shipped or _shipped[analyzer][0] is not context:
        _shipped[analyzer] = context, context.broadcast(analyzer)
    return _shipped[analyzer][1]


def _parts(batch: Any, column: str) -> Iterator[Any]:
    start = size = 0
    lengths = pc.binary_length(batch.column(column).cast(pa.large_binary())).fill_null(0)
    for end, length in enumerate(lengths.to_pylist(), 1):
        size += length
        if size >= _PART_BYTES or end == batch.num_rows:
            yield batch.slice(start, end - start)
            start, size = end, 0


def _nested(table: Any, texts: Any, truncated: list[int]) -> list[Any]:
    """Each text's list of tokens, and whether it was cut short."""
    counts = [0] * len(texts)
    for count in pc.value_counts(table["row"]).to_pylist():
        counts[count["values"]] = count["counts"]
    offsets = pc.cumulative_sum(pa.array([0, *counts], pa.int32()))
    fields = [table[field.name].combine_chunks().cast(field.type) for field in _TOKEN]
    tokens = pa.StructArray.from_arrays(fields, fields=list(_TOKEN))
    cut = set(truncated)
    return [
        pa.ListArray.from_arrays(offsets, tokens, mask=texts.is_null()),
        pa.array([row in cut for row in range(len(texts))], pa.bool_()),
    ]
