"""The commands that give terms: `show` and `terms`."""

from functools import partial
from typing import Annotated

import typer

from occadj.cli import options
from occadj.cli.commands.parse import print_memos
from occadj.cli.output import Display, EachRow, Output
from occadj.cli.spellings import operands, refuse_tables
from occadj.cli.terminal import say
from occadj.engine.terms import TermsRow
from occadj.errors import UsageError
from occadj.patterns import Pattern

_MEMO_NUMBER = Pattern(r"\#? (?P<number>\d{1,9})")


def show_command(
    words: Annotated[
        list[str] | None,
        typer.Argument(metavar="ROOT", help="A root, an option, a memo file or a memo's number."),
    ] = None,
    memo: options.MemoFlag = None,
    as_of: options.AsOfFlag = None,
    book: options.BookFlag = None,
    output_format: options.FormatFlag = None,
) -> None:
    """Show a root's terms in effect, and their history.

    \b
    Examples:
      occadj show WCC1
      occadj show WCC1 --as-of 2020-06-25
      occadj show 47265
    """
    output = Output(output_format)
    if words and len(words) == 1 and (found := _MEMO_NUMBER.fullmatch(words[0])):
        print_memos([options.engine(output, book=book).memo(int(found["number"]))], output)
    given = operands(words)
    refuse_tables(given, "For an export, use: occadj positions {file}")
    memo = [*given.memos, *(memo or ())]
    if len(given.symbols) > 1 or not (given.symbols or memo):
        raise UsageError(
            "Name one root, option, memo file or memo number. For several roots, use `occadj terms`."
        )
    options.one_stdin(*memo)
    with options.engine(output, memo=memo, book=book, as_of=as_of) as engine:
        output.rows(
            [engine.show(given.symbols[0] if given.symbols else engine.only_root())], _display_of_history
        )
    output.finish()


def terms_command(
    roots: Annotated[
        list[str] | None,
        typer.Argument(metavar="[ROOT]...", help="Default: all in --memo, else in the book."),
    ] = None,
    history: Annotated[
        bool, typer.Option("--history", help="Every period, not only the one in effect.")
    ] = False,
    pending: Annotated[
        bool, typer.Option("--pending", help="Only what is not yet priced, or delayed, with the days waited.")
    ] = False,
    memo: options.MemoFlag = None,
    as_of: options.AsOfFlag = None,
    book: options.BookFlag = None,
    output_format: options.FormatFlag = None,
    output_path: options.OutputFlag = None,
) -> None:
    """Export terms as a table: a row for each root, period and component.

    \b
    Examples:
      occadj terms --history --format csv > terms.csv
      occadj terms --pending
      occadj terms WCC1 AIV1
    """
    given = operands(roots)
    refuse_tables(given, "For an export, use: occadj positions {file}")
    roots, memo = given.symbols, [*given.memos, *(memo or ())]
    output = options.output_for_rows(output_format, output_path, book, *(memo or ()))
    with options.engine(output, memo=memo, book=book, as_of=as_of) as engine:
        rows = engine.terms(roots or None, history=history, pending=pending)
        output.begin_csv(TermsRow.__struct_fields__)
        count = output.rows(rows, partial(_display_of_table, pending))
        if not count and not roots and not engine.has_terms():
            say("the book holds no terms yet. Start with `occadj add`, or give --memo.")
        elif not count and output.is_table and not output.errors:
            say("nothing is pending." if pending else "no adjusted terms are in effect.")
    output.finish()


def _display_of_history() -> Display:
    from occadj.cli.views.terms import history_view

    return Display(EachRow(history_view))


def _display_of_table(pending: bool) -> Display:
    from occadj.cli.views.terms import TERMS_SHEET, TermsView

    return Display(TermsView(pending), [TERMS_SHEET])
