import shlex

import pytest


@pytest.fixture
def desk(run, write):
    """Run a command as it is typed, with each further text as a `--memo`."""

    def run_with_memos(command, *memos, stdin=""):
        files = [write(f"memo-{index}.txt", text) for index, text in enumerate(memos)]
        return run(*shlex.split(command), *(f"--memo={file}" for file in files), stdin=stdin)

    return run_with_memos
