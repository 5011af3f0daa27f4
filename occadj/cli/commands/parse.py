"""`parse`, `check` and `schema`."""

from functools import partial
from typing import Annotated

import msgspec
import typer

from occadj.cli.batch import read_copies
from occadj.cli.options import FormatFlag, JobsFlag, one_stdin
from occadj.cli.output import Output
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
    one_stdin(*paths)
    output = Output(output_format)
    for copy in read_copies(paths, output, jobs, explain):
        memo = copy.memo
        output.mark(not memo.flagged)
        if output.is_table:
            from occadj.cli.views.memo import memo_view

            output.show(memo_view(memo))
        else:
            output.record(memo, partial(_rows, memo, explain))
    output.finish()


def _rows(memo: Memo, explain: bool) -> list[dict[str, object]]:
    from occadj.cli.csv_rows import flat_row, memo_rows

    if explain:
        return [{"source": memo.source, "number": memo.number, **flat_row(cited)} for cited in memo.evidence]
    return [dict(row) for row in memo_rows(memo)]


def check_command(paths: Paths, jobs: JobsFlag = None, output_format: FormatFlag = None) -> None:
    """Show each check: the printed and the recomputed figure.

    \b
    Examples:
      occadj check memo.pdf
      occadj check memos/ | jq '.checks[] | select(.passed | not)'
    """
    one_stdin(*paths)
    output = Output(output_format)
    for copy in read_copies(paths, output, jobs):
        memo = copy.memo
        output.mark(not memo.flagged)
        if output.is_table:
            from occadj.cli.views.memo import checks_view

            output.show(checks_view(memo))
        else:
            head: dict[str, object] = {
                "source": memo.source,
                "number": memo.number,
                "date": memo.date,
                "status": memo.status,
            }
            output.record(
                {**head, "checks": memo.checks, "warnings": memo.warnings}, partial(_check_rows, head, memo)
            )
    output.finish()


def _check_rows(head: dict[str, object], memo: Memo) -> list[dict[str, object]]:
    columns = ("name", "passed", "printed", "recomputed", "detail")
    return [
        {**head, **{name: getattr(check, name, None) for name in columns}} for check in memo.checks or [None]
    ]


def schema_command() -> None:
    """Print the JSON Schema of what `parse` writes.

    \b
    Example:
      occadj schema > memo.schema.json
    """
    from occadj.api import schema

    Output(None).write(msgspec.json.format(msgspec.json.encode(schema()), indent=2) + b"\n")
