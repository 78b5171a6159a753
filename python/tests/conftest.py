import subprocess
import sys

import pytest

import oblik

LEXICON = """Multichar_Symbols +N +Pl +Sg
LEXICON Root
cat Noun ;
čaj Noun ;
LEXICON Noun
+N+Sg:0 # ;
+N+Pl:s # "weight: 1.5" ;
"""


@pytest.fixture(scope="session")
def hr():
    return oblik.load()


@pytest.fixture
def lexc(tmp_path):
    path = tmp_path / "en.lexc"
    path.write_text(LEXICON, encoding="utf-8")
    return path


@pytest.fixture(scope="session")
def command():
    def run(*arguments, text):
        call = [sys.executable, "-m", "oblik", *map(str, arguments)]
        return subprocess.run(
            call, input=text.encode(), capture_output=True, check=True
        ).stdout.decode()

    return run
