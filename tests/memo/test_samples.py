import shutil

import pytest

import occadj
from occadj.ingest import samples


@pytest.mark.parametrize("root", samples.roots())
def test_a_saved_reading_is_what_the_parser_gives(root):
    assert samples.read(root) == samples.parse(root).memo, "run `make generated`"


def test_a_changed_text_is_parsed_afresh(tmp_path, monkeypatch):
    folder = shutil.copytree(samples.FOLDER, tmp_path / "samples")
    monkeypatch.setattr(samples, "FOLDER", folder)
    (folder / "RC1.txt").write_text((folder / "RC1.txt").read_text().replace("0.61", "0.62"))
    assert occadj.price("RC1").memo_status == "conflict"
