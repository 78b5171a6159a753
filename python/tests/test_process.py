import doctest
import signal
import subprocess
import sys
import sysconfig
import time
from pathlib import Path

import pytest

import oblik

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="uses signals or /proc")


def test_the_manual_and_the_docstring_are_true(lexc, monkeypatch):
    monkeypatch.chdir(lexc.parent)
    page = (Path(__file__).parents[2] / "docs/python.md").read_text(encoding="utf-8")
    examples = doctest.DocTestParser().get_doctest(page.replace("```", ""), {}, "python.md", "", 0)
    failed, tried = doctest.DocTestRunner().run(examples)
    assert failed == 0 and tried > 10
    assert tuple(doctest.testmod(oblik)) == (0, 2)


def test_the_command_is_installed_with_its_exit_statuses():
    script = Path(sysconfig.get_path("scripts")) / "oblik"
    done = subprocess.run(
        [script, "generate", "-f", "xerox"], input=b"banka Dat Sg", capture_output=True, check=True
    )
    assert b"\tbanci" in done.stdout
    assert (
        subprocess.run(
            [script, "analyze", "no-such-file"], capture_output=True, check=False
        ).returncode
        == 1
    )


@on_linux
def test_ctrl_c_ends_a_call_that_would_never_end(tmp_path):
    code = (
        "import oblik; hr = oblik.load(); print(flush=True); hr.annotate_file('/dev/stdin', 'out')"
    )
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", code], cwd=tmp_path, **pipes) as child:
        child.stdout.readline()
        while not any(tmp_path.iterdir()) and child.poll() is None:
            time.sleep(0.05)
        child.send_signal(signal.SIGINT)
        child.wait(timeout=60)
        assert b"KeyboardInterrupt" in child.stderr.read()
    assert not any(tmp_path.iterdir())


@on_linux
def test_calls_leave_no_memory_behind(lexc):
    analyzer = oblik.load(lexc, cache_size="100K")

    def pages_after(calls):
        for number in range(calls):
            assert analyzer.analyze("cats")[0].analysis and not analyzer.analyze(f"cat{number}")
        return int(Path("/proc/self/statm").read_text().split()[1])

    before = pages_after(10_000)
    assert pages_after(100_000) - before < 250
