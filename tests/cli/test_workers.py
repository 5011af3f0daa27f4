"""Worker processes keep the order, fail one file at a time, and stop at Ctrl-C."""

import os
import signal
import time

import pytest

from occadj.errors import InputError
from occadj.ingest import workers
from occadj.ingest.readers import read_parts
from tests.support import FIXTURES, memo_path, memo_text, pdfs
from tests.support.commands import finish, start


def fragile_reader(path, explain, guard):
    if path == "crash.pdf":
        os.kill(os.getpid(), signal.SIGKILL)
    if path == "hang.pdf":
        time.sleep(600)
    return read_parts(path, explain, guard)


@pytest.mark.parametrize(("bad", "said"), [("crash.pdf", "crashed"), ("hang.pdf", "limit of 2 seconds")])
def test_a_file_that_takes_its_worker_down_fails_alone(bad, said):
    paths = [str(memo_path("RC1")), bad, *[str(memo_path("WCC1"))] * 9]
    with workers.Pool(paths, 2, False, fragile_reader, seconds=2) as pool:
        (first,), (failed,), *rest = (pool.next_result() for _ in paths)
    assert isinstance(failed, InputError) and str(failed).startswith(bad) and said in str(failed)
    assert [first.memo.number, *(copy.memo.number for (copy,) in rest)] == [48411, *[47265] * 9]


def test_workers_give_the_same_output_in_the_same_order(run):
    alone = run("parse", FIXTURES / "memos", "--jobs", "1")
    assert alone.records and run("parse", FIXTURES / "memos", "--jobs", "3") == alone


def test_one_file_starts_no_pool(run, write, monkeypatch):
    monkeypatch.delattr(workers, "Pool")
    assert run("parse", write("memo.pdf", pdfs.draw(memo_text("RC1"))), "--jobs", "4").status == 0


def test_ctrl_c_stops_the_workers_without_a_traceback():
    process = start("parse", "--jobs", "2", *[memo_path("WCC1")] * 3000, process_group=0)
    process.stdout.readline()
    os.killpg(process.pid, signal.SIGINT)
    result = finish(process)
    assert (result.status, result.err.strip()) == (130, "")
    with pytest.raises(ProcessLookupError):
        os.killpg(process.pid, 0)
