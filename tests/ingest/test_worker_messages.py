"""Messages that are made in a worker process."""

from occadj.ingest import workers


def test_a_spawned_worker_words_its_hints_for_the_command_line(run, write, monkeypatch):
    monkeypatch.setattr(workers, "_FORKS", False)
    paths = [write(name, '{"not": "a memo"}\n') for name in ("a.txt", "b.txt")]
    result = run("parse", *paths, "--jobs", "2")
    assert result.status == 1 and result.err.count("`occadj parse`") == 2
