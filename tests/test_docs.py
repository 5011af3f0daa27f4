"""The manual shows what the product does. `make generated` brings it up to date."""

import doctest
import re
import shutil

import pytest

from scripts import screenshot, transcripts, warnings_page
from tests.support import FIXTURES, PROJECT


def words(text):
    """Releases of rich pad tables differently."""
    return re.sub("─+", "─", text).split()


@pytest.mark.parametrize(
    "page",
    [page for page in transcripts.PAGES if "```console" in page.read_text()],
    ids=lambda page: page.name,
)
def test_the_commands_print_what_the_page_shows(page):
    if "| jq" in page.read_text() and not shutil.which("jq"):
        pytest.skip("jq is not installed")
    assert words(transcripts.rerun(page)) == words(page.read_text())


@pytest.mark.parametrize("page", ["recipes.md", "dataframes.md"])
def test_the_python_examples(page, monkeypatch):
    monkeypatch.chdir(FIXTURES)
    failed, attempted = doctest.testfile(str(PROJECT / "docs" / page), module_relative=False)
    assert attempted and not failed


def test_the_picture_is_of_todays_output():
    def lettering(drawing):
        return words(" ".join(re.findall(r">([^<]*)</text>", drawing)).replace("&#160;", " "))

    assert lettering(screenshot.picture()) == lettering(screenshot.PICTURE.read_text()) != []


def test_the_page_of_warnings_is_of_todays_catalogue():
    assert warnings_page.PAGE.read_text() == warnings_page.page()


def test_links_lead_somewhere():
    for page in transcripts.PAGES:
        for path, anchor in re.findall(r"\]\((?!http)([^)#]+)#?([^)]*)\)", page.read_text()):
            headings = re.findall(r"(?m)^#+ (.*)", (page.parent / path).read_text())
            assert anchor in [
                "",
                *(heading.lower().replace("'", "").replace(" ", "-") for heading in headings),
            ], (page, path)
