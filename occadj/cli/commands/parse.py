"""The commands that read memos and store nothing: `parse`, `check` and `schema`."""

from collections.abc import Iterable
from typing import Annotated, NoReturn

import msgspec
import typer

from occadj.cli import options
from occadj.cli.csv_rows import check_rows, evidence_rows, memo_rows
from occadj.cli.options import FormatFlag, JobsFlag
from occadj.cli.output import Display, EachRow, Output
from occadj.findings import findings_of, is_complete
from occadj.model import Memo

Paths = Annotated[
    list[str],
    typer.Argument(
        metavar="PATH...", help="PDFs, text, images, folders, saved JSON, or - for standard input."
    ),
]


def parse_command(
    paths: Paths,
    explain: Annotated[
        bool, typer.Option("--explain", help="Show the words, line and page behind each value.")
    ] = False,
    jobs: JobsFlag = None,
    output_format: FormatFlag = None,
) -> None:
    """Read memos and print their terms. Nothing is stored.

    \b
    Examples:
      occadj parse memo.pdf
      occadj parse memo.pdf --explain
      occadj parse memos/ | jq -r 'select(.status != "ok") | .source'
    """
    options.one_stdin(*paths)
    output = Output(output_format)
    print_memos(
        output.without_errors(options.engine(output, jobs=jobs).parse(paths, explain)), output, explain
    )


def print_memos(memos: Iterable[Memo], output: Output, explain: bool = False) -> NoReturn:
    """Print memos as `parse` does, and end the command."""
    output.rows(
        memos, _display_of_memos, csv_rows=evidence_rows if explain else memo_rows, complete=_is_fully_read
    )
    output.finish()


def check_command(paths: Paths, jobs: JobsFlag = None, output_format: FormatFlag = None) -> None:
    """Show each check: the printed and the recomputed figure.

    \b
    Examples:
      occadj check memo.pdf
      occadj check memos/ | jq '.checks[] | select(.passed | not)'
    """
    options.one_stdin(*paths)
    output = Output(output_format)
    memos = output.without_errors(options.engine(output, jobs=jobs).parse(paths))
    output.rows(memos, _display_of_checks, record=_checks_of, csv_rows=check_rows, complete=_is_fully_read)
    output.finish()


def schema_command() -> None:
    """Print the JSON Schema of what `parse` writes.

    \b
    Example:
      occadj schema > memo.schema.json
    """
    from occadj.api import schema

    Output(None).write(msgspec.json.format(msgspec.json.encode(schema()), indent=2) + b"\n")


def _is_fully_read(memo: Memo) -> bool:
    return is_complete(findings_of(memo))


def _checks_of(memo: Memo) -> dict[str, object]:
    return {
        name: getattr(memo, name) for name in ("source", "number", "date", "status", "checks", "warnings")
    }


def _display_of_memos() -> Display:
    from occadj.cli.views.memo import memo_view

    return Display(EachRow(memo_view))


def _display_of_checks() -> Display:
    from occadj.cli.views.memo import checks_view

    return Display(EachRow(checks_view))
