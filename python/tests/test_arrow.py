import pandas
import pyarrow as pa
import pytest

TEXTS = ["Idemo u grad. Taj 😀 grad xq7#", None, "", "Čitam."]


def rows_of(hr, texts, **options):
    for row, text in enumerate(texts):
        for number, sentence in enumerate(hr.annotate(text or "", **options)):
            for token in sentence:
                best = token.analyses[0] if token.analyses else None
                feats = best and "|".join(map("=".join, best.feats.items()))
                yield {"row": row, "sentence": number, "start": token.start, "end": token.end} | {
                    "text": token.text,
                    "lemma": token.lemma,
                    "upos": token.upos,
                    "xpos": best and best.xpos,
                    "feats": feats,
                    "analysis": best and best.analysis,
                    "guess": bool(best and best.guess),
                }


@pytest.mark.parametrize("options", [{}, {"context": True}, {"guess": "never"}])
def test_the_table_holds_the_best_analyses(hr, options):
    table = hr.annotate_arrow(TEXTS, **options)
    table.validate(full=True)
    assert table.to_pylist() == list(rows_of(hr, TEXTS, **options))


def test_any_column_will_do_on_any_number_of_threads(hr):
    texts = TEXTS * 1500
    expected = hr.annotate_arrow(texts, threads=1)
    sliced = pa.array(["x", *texts])[1:]
    for column in (sliced, pa.chunked_array([texts[:5], texts[5:]]), pandas.Series(texts)):
        assert hr.annotate_arrow(column, threads=3) == expected
    assert hr.annotate_arrow([]).schema == expected.schema
    assert hr.annotate_arrow(pa.array([b"u \xff"]))["text"].to_pylist() == ["u", "\ufffd"]
    with pytest.raises(TypeError):
        hr.annotate_arrow(pa.array([1]))
