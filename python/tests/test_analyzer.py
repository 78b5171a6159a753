import gc
import gzip
import json
import multiprocessing
import pickle
from concurrent.futures import ThreadPoolExecutor

import pytest

import oblik

TEXT = "Čitam 😀 u banci. Taj grad je <velik>!\n\nIdemo u grad."


def test_analyses_are_those_of_the_command(hr, command):
    words = ["banci", "najljepsih", "rukom", "Zagrebu", "xq7#"]
    lines = command("analyze", "--format", "json", text="\n".join(words)).splitlines()
    expected = [json.loads(line)["analyses"] for line in lines]
    assert [[it.to_dict() for it in hr.analyze(word)] for word in words] == expected
    assert hr.analyze_many(words * 4000)[-5:] == [hr.analyze(word) for word in words]


def test_offsets_index_the_string(hr):
    sentences = hr.annotate(TEXT)
    assert [it.text for it in sentences] == [
        "Čitam 😀 u banci.",
        "Taj grad je <velik>!",
        "Idemo u grad.",
    ]
    assert [it.text for it in sentences[0]] == ["Čitam", "😀", "u", "banci", "."]
    assert all(TEXT[it.start : it.end] == it.text for sentence in sentences for it in sentence)
    spans = [(it.form, it.start, it.end) for it in hr.analyze("pročitamo")[0].morphemes]
    assert spans == [("pro", 0, 3), ("čita", 3, 7), ("mo", 7, 9)]
    assert "&lt;" in sentences[1]._repr_html_() and "<velik" not in sentences[1]._repr_html_()


def test_options_are_keywords(hr):
    assert len(hr.analyze("banci", best=1)) == len(hr.with_options(best=1).analyze("banci")) == 1
    assert hr.analyze("BANCI", case="fold")[0].lemma == "banka"
    assert hr.analyze("procitamo", relax="ascii")[0].lemma == "pročitati"
    assert hr.annotate(TEXT, context=True)[2][2].analyses[0].feats["Case"] == "Acc"
    assert hr.generate("banka Dat Sg")[0].form == "banci"
    with pytest.raises(TypeError, match="'bets'"):
        hr.analyze("a", bets=1)
    with pytest.raises(ValueError, match="exact, fold"):
        hr.analyze("a", case="upper")
    with pytest.warns(oblik.OblikWarning, match="too many") as caught:
        hr.analyze("banci", max_analyses=1)
    assert caught[0].filename == __file__


@pytest.mark.parametrize(
    ("method", "argument", "error"),
    [
        ("analyze", 3, TypeError),
        ("analyze", "a\ud800", UnicodeError),
        ("analyze_many", "banka", TypeError),
        ("analyze_many", ["a", None], TypeError),
        ("annotate", b"a", TypeError),
        ("annotate", "\udc80", UnicodeError),
        ("generate", None, TypeError),
    ],
)
def test_wrong_arguments_get_ordinary_exceptions(hr, method, argument, error):
    with pytest.raises(error):
        getattr(hr, method)(argument)


def test_a_grammar_is_compiled_saved_and_opened(lexc, tmp_path):
    oblik.load(lexc).save(tmp_path / "en.oblik")
    [plural] = oblik.load(tmp_path / "en.oblik").analyze("cats")
    gc.collect()
    assert (plural.analysis, plural.lemma, plural.weight, plural.upos) == (
        "cat+N+Pl",
        "cat",
        1.5,
        None,
    )
    assert repr(plural) == "Analysis(analysis='cat+N+Pl', weight=1.5)"
    assert oblik.load(lexc, tags="giella").analyze("cats")[0].feats == {"Number": "Plur"}


def test_faults_carry_their_places(lexc, tmp_path):
    lexc.write_text("LEXICON Root\ncat Nuon ;\ndog # ;\n")
    with pytest.warns(oblik.OblikWarning, match="Nuon"):
        oblik.load(lexc)
    with pytest.raises(oblik.GrammarError) as caught:
        oblik.load(lexc, deny_warnings=True)
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.file, error.line, error.column) == (str(lexc), 2, 5)
    (tmp_path / "x.oblik").write_text("no machine")
    with pytest.raises(oblik.GrammarError, match="x.oblik"):
        oblik.load(tmp_path / "x.oblik")


def test_results_and_analysers_pickle(hr, lexc):
    results = [hr.annotate(TEXT), hr.generate("banka"), hr.analyze("banci")]
    assert pickle.loads(pickle.dumps(results)) == results
    assert len(set(hr.analyze("banci") + hr.analyze("banci"))) == len(hr.analyze("banci"))
    assert json.dumps(results[0][0].to_dict())
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        for analyzer, word in [(hr.with_options(best=1), "banci"), (oblik.load(lexc), "čajs")]:
            assert pool.map(analyzer.analyze, [word]) == [analyzer.analyze(word)]


def test_one_analyser_serves_many_threads(hr):
    expected = hr.annotate(TEXT, context=True)
    with ThreadPoolExecutor(8) as pool:
        assert all(
            it == expected for it in pool.map(lambda _: hr.annotate(TEXT, context=True), range(64))
        )


def test_files_are_annotated_as_by_the_command_and_a_failure_loses_nothing(hr, command, tmp_path):
    source, output = tmp_path / "in.txt.gz", tmp_path / "out"
    source.write_bytes(gzip.compress("Čitam u banci.".encode("cp1250")))
    assert "coverage" in hr.annotate_file(source, output, encoding="windows-1250", stats=True)
    expected = command("analyze", "-i", "text", "-f", "conllu", "-e", "cp1250", source, text="")
    assert output.read_text(encoding="utf-8") == expected
    with pytest.raises(oblik.OblikError, match="10 columns"):
        hr.annotate_file(source, output, input="conllu")
    with pytest.raises(ValueError, match="replace the input"):
        hr.annotate_file(source, source)
    assert output.read_text(encoding="utf-8") == expected and len(list(tmp_path.iterdir())) == 2


def test_a_model_is_trained_and_used(hr, tmp_path):
    rows = "1\tu\tu\tADP\t_\t_\t_\t_\t_\t_\n2\tbanci\tbanka\tNOUN\tNcfsd\t_\t_\t_\t_\t_\n\n"
    (tmp_path / "t.conllu").write_text(rows * 5)
    hr.train(tmp_path / "t.conllu", tmp_path / "m")
    tags = [
        hr.annotate("u banci", model=model)[0][1].analyses[0].xpos
        for model in (None, tmp_path / "m")
    ]
    assert tags == ["Ncfsl", "Ncfsd"]
