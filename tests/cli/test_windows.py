"""What Windows does differently, as far as it can be simulated elsewhere."""

import errno
import io
import os
import sys

import pytest
import typer
from rich.console import Console
from rich.text import Text

from occadj.cli.output import Output
from occadj.cli.terminal import fitted
from occadj.cli.views import layout
from occadj.ingest import workers
from tests.support import memo_path, memo_text
from tests.support.commands import spawn


def numbers(result):
    return [record["number"] for record in result.records]


def test_a_pattern_that_the_shell_passed_on_is_expanded(run, write):
    write("in [1]/b.txt", memo_text("WCC1"))
    write("in [1]/a.txt", memo_text("RC1"))
    write("in [1]/c.md", memo_text("whole-split"))
    assert numbers(run("parse", "in [1]/*.txt")) == [48411, 47265]
    assert numbers(run("parse", "**/?.md")) == [90014]
    assert numbers(run("parse", "in*")) == [48411, 47265, 90014]


def test_a_file_wins_over_the_pattern_that_its_name_spells(run, write):
    write("a.txt", memo_text("RC1"))
    assert numbers(run("parse", write("*.txt", memo_text("WCC1")))) == [47265]


def test_a_pattern_that_matches_nothing_fails_alone(run):
    result = run("parse", "*.pdf", memo_path("RC1"))
    assert (result.status, numbers(result)) == (1, [48411])
    assert "*.pdf: no such file, and none matches" in result.err


@pytest.mark.parametrize(("platform", "status"), [("win32", 0), ("linux", 1)])
def test_an_invalid_argument_is_a_closed_pipe_on_windows_alone(platform, status, monkeypatch, capsys):
    class ClosedPipe(io.FileIO):
        def write(self, data):
            raise OSError(errno.EINVAL, "Invalid argument")

    with io.TextIOWrapper(ClosedPipe("out", "w")) as stream, monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", stream)
        patch.setattr(sys, "platform", platform)
        with pytest.raises(typer.Exit) as ending:
            Output("json").write(b"{}\n")
    assert (ending.value.exit_code, bool(capsys.readouterr().err)) == (status, bool(status))


@pytest.mark.parametrize("encoding", ["cp1252", "cp437", "ascii"])
def test_a_narrow_encoding_gets_stand_ins_on_both_streams(encoding):
    arguments = ("parse", memo_path("mixed-merger"), "a→b.txt", "--format", "table")
    result = spawn(*arguments, env=os.environ | {"PYTHONIOENCODING": encoding}, encoding=encoding)
    assert "DNMR -> ESTW1" in result.out and "?" not in result.out
    assert "a->b.txt" in result.err


def test_only_what_the_encoding_lacks_is_replaced():
    assert fitted("é × −2 ┌─┐ Dvořák 株", "cp1252") == "é × -2 +-+ Dvorák \\u682a"
    assert fitted("é × −2 →", "utf-8") == "é × −2 →"


def test_columns_stay_aligned_after_an_arrow():
    assert fitted("A → B   ok\nA → BB  ok\nC       ok", "ascii") == "A -> B  ok\nA -> BB ok\nC       ok"


def test_the_old_console_gets_no_escape_codes(monkeypatch):
    console = Console(legacy_windows=True, force_terminal=True, color_system="windows")
    monkeypatch.setattr(layout, "_console", lambda: console)
    assert layout.render(Text("97.37", layout.ANSWER)) == b"97.37\n"


def test_workers_run_without_fork(run, monkeypatch):
    monkeypatch.setattr(workers, "_FORKS", False)
    assert numbers(run("parse", memo_path("RC1"), memo_path("WCC1"), "--jobs", "2")) == [48411, 47265]
