import os
import runpy
import sys
from pathlib import Path

import pytest
from pyspark.sql import SparkSession, functions

import oblik
import oblik.spark

TEXTS = ["Idemo u grad. Taj grad je velik.", "Čitam 😀 u banci", "", None]


@pytest.fixture(scope="module")
def spark():
    os.environ |= {"SPARK_LOCAL_IP": "127.0.0.1", "PYSPARK_PYTHON": sys.executable}
    # Two executors, each a process of its own.
    builder = SparkSession.builder.master("local-cluster[2,1,1024]")
    with (
        builder.config("spark.ui.enabled", False)
        .config("spark.driver.host", "127.0.0.1")
        .getOrCreate() as session
    ):
        yield session


def test_the_example_tags_parquet_as_the_command_does(spark, command, tmp_path, monkeypatch):
    source, target = str(tmp_path / "in"), str(tmp_path / "out")
    spark.createDataFrame(enumerate(TEXTS), "id int, text string").write.parquet(source)
    monkeypatch.setattr(sys, "argv", ["parquet.py", source, target])
    runpy.run_path(str(Path(__file__).parents[1] / "examples/parquet.py"))
    rows = sorted(spark.read.parquet(target).collect())
    assert [row.text for row in rows] == TEXTS and rows[3].tokens is None
    for row in rows[:3]:
        table = command("analyze", "-itext", "-ftsv", "--context", "--best=1", text=row.text)
        expected = [line.split("\t")[:5] for line in table.splitlines()[1:] if line]
        found = [[it.text, it.lemma, it.upos, it.xpos, it.feats] for it in row.tokens]
        assert [[cell or "" for cell in cells] for cells in found] == expected
        assert all(row.text[it.start : it.end] == it.text for it in row.tokens)


def test_a_users_grammar_is_shipped_and_no_text_loses_its_row(spark, lexc):
    analyzer = oblik.load(lexc)
    lexc.unlink()
    texts = "'cats'", "cast(x'636174ff20636174' as string)", "repeat('cat. ', 10000000)"
    query = " union all ".join(f"select {at} id, {text} text" for at, text in enumerate(texts))
    frame = oblik.spark.annotate(spark.sql(query), "text", analyzer)
    summary = frame.select(
        "id", functions.size("tokens"), frame.tokens[0].analysis, "tokens_truncated"
    )
    assert sorted(map(tuple, summary.collect())) == [
        (0, 1, "cat+N+Pl", False),
        (1, 3, "cat+N+Sg", False),
        (2, 200_000, "cat+N+Sg", True),
    ]
    with pytest.raises(TypeError, match="does not hold text"):
        oblik.spark.annotate(frame, "id")
