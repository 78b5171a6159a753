"""The module beside the `hfst` package and the command: python python_module.py [words|arrow|spark]...

docs/performance.md has the method and the figures.
"""

import os
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import oblik

SHARED = Path(os.environ.get("OBLIK_SHARED", Path(__file__).resolve().parents[2] / "shared"))
COMMAND = [sys.executable, "-m", "oblik"]


def race(title: str, jobs: dict[str, Callable[[], object]], rounds: int = 3) -> None:
    best = dict.fromkeys(jobs, float("inf"))
    for _ in range(rounds):
        for name, job in jobs.items():
            start = time.perf_counter()
            job()
            best[name] = min(best[name], time.perf_counter() - start)
    print(f"\n| {title} | seconds | speed |\n| --- | ---: | ---: |")
    for name, seconds in best.items():
        print(f"| {name} | {seconds:.3f} | {next(iter(best.values())) / seconds:.2f}× |")


def sentences(count: int) -> list[str]:
    """Of twenty words each, drawn by their frequencies."""
    lines = (SHARED / "croatian/frequencies.tsv").read_text(encoding="utf-8").splitlines()
    rows = [row for row in (line.split("\t") for line in lines) if row[1].isdigit()]
    forms, weights = [row[0] for row in rows], [int(row[1]) for row in rows]
    drawn = random.Random(1).choices(forms, weights, k=20 * count)
    return [" ".join(drawn[start : start + 20]) + "." for start in range(0, len(drawn), 20)]


def words(folder: Path) -> None:
    import hfst

    case = SHARED / "conformance/real/kaz"
    ours = oblik.load(*(case / name for name in (case / "grammar.args").read_text().split()))
    steps = """hfst-twolc -q "$0"/*.twol -o rules.hfst; hfst-lexc -q "$0"/*.lexc |
        hfst-compose-intersect -q -2 rules.hfst | hfst-invert | hfst-minimize |
        hfst-fst2fst -w -o kaz.hfstol"""
    subprocess.run(["bash", "-ec", steps, case], cwd=folder, check=True, capture_output=True)
    peer = hfst.HfstInputStream(str(folder / "kaz.hfstol")).read()
    distinct = (case / "words.txt").read_text(encoding="utf-8").splitlines()
    for word in distinct:
        theirs = {text.replace("@_EPSILON_SYMBOL_@", "") for text, _ in peer.lookup(word)}
        if theirs != {it.analysis for it in ours.analyze(word)}:
            sys.exit(f"the analyses of {word} differ")
    many, uncached = distinct * 25, ours.with_options(cache_size=0)
    race(
        f"real/kaz, {len(many):,} words",
        {
            "`hfst`": lambda: [it[0] for word in many for it in peer.lookup(word)],
            "`analyze`": lambda: [it.analysis for word in many for it in ours.analyze(word)],
            "`analyze_many`, one thread": lambda: [
                it.analysis for found in ours.analyze_many(many, threads=1) for it in found
            ],
            "`analyze`, no cache": lambda: [
                it.analysis for word in many for it in uncached.analyze(word)
            ],
        },
    )


def arrow(folder: Path) -> None:
    import pyarrow

    texts, path, hr = sentences(100_000), folder / "text.txt", oblik.load()
    path.write_text("\n".join(texts), encoding="utf-8")
    column = pyarrow.array(texts)
    call = [*COMMAND, "analyze", "-i", "text", "-f", "conllu", "--sentence-per-line", str(path)]
    lines = subprocess.run(call, capture_output=True, check=True).stdout.decode().splitlines()
    lemmas = [line.split("\t")[2] for line in lines if "\t" in line]
    if lemmas != hr.annotate_arrow(column)["lemma"].fill_null("_").to_pylist():
        sys.exit("the lemmas differ")
    race(
        f"{len(lemmas):,} tokens, all cores",
        {
            "the command, as CoNLL-U": lambda: subprocess.run(
                call, stdout=subprocess.DEVNULL, check=True
            ),
            "`annotate_arrow`": lambda: hr.annotate_arrow(column),
        },
    )


def spark(folder: Path) -> None:
    import pyarrow.parquet
    from pyspark.sql import SparkSession

    from oblik.spark import annotate

    os.environ.update(SPARK_LOCAL_IP="127.0.0.1", PYSPARK_PYTHON=sys.executable)
    texts = pyarrow.table({"text": sentences(25_000)})
    for part in range(8):
        pyarrow.parquet.write_table(texts, folder / f"{part}.parquet")
    expected = 8 * oblik.load().annotate_arrow(texts["text"]).num_rows
    print(f"\n| Spark, {expected:,} tokens in context | seconds |\n| --- | ---: |")
    for cores in (1, 2):
        builder = SparkSession.builder.master(f"local-cluster[{cores},1,1024]")
        with builder.config("spark.ui.enabled", False).getOrCreate() as session:
            frame = annotate(session.read.parquet(f"{folder}/*.parquet"), "text", context=True)
            # The first round starts the workers.
            for _ in range(2):
                start = time.perf_counter()
                if frame.selectExpr("sum(size(tokens))").collect()[0][0] != expected:
                    sys.exit("tokens were lost")
            print(f"| executors: {cores} | {time.perf_counter() - start:.1f} |")


if __name__ == "__main__":
    benchmarks = {"words": words, "arrow": arrow, "spark": spark}
    for chosen in sys.argv[1:] or benchmarks:
        with tempfile.TemporaryDirectory() as scratch:
            benchmarks[chosen](Path(scratch))
