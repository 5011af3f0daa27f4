"""The `occadj` command."""

import gc
import sys
from importlib import import_module
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

from occadj import __version__, hints
from occadj.cli import options
from occadj.cli.spellings import as_released
from occadj.cli.terminal import say
from occadj.errors import OccadjError

# Each command is the function `<name>_command` in this module of `occadj.cli.commands`.
GROUPS = {
    "One contract": {
        "price": "price",
        "settle": "settle",
        "adjust": "adjust",
        "show": "terms",
        "symbol": "chain",
    },
    "Whole files": {"positions": "positions", "chain": "chain", "terms": "terms", "reconcile": "reconcile"},
    "The book": {"add": "book", "list": "book", "remove": "book"},
    "Reading memos": {"parse": "parse", "check": "parse", "schema": "parse"},
}
COMMANDS = {name: module for group in GROUPS.values() for name, module in group.items()}
_INTERRUPTED = 130


class _Grouped(TyperGroup):
    def format_commands(self, ctx: Any, formatter: Any) -> None:
        for title, names in GROUPS.items():
            rows = [
                (name.ljust(9), self.commands[name].get_short_help_str(70))
                for name in names
                if name in self.commands
            ]
            with formatter.section(title):
                formatter.write_dl(rows)


def _print_version(asked: bool) -> None:
    if asked:
        print(f"occadj {__version__}")
        raise typer.Exit


def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Price and settle adjusted (non-standard) options, from OCC's memos.

    After a merger, a reverse split or a spin-off, an option no longer delivers 100 shares. occadj gives its
    true underlying price and intrinsic value, and with your premium its profit and break-even.
    A terminal gets tables; a pipe gets JSON Lines.

    \b
    Examples:
      occadj price 'USO1 2.5C' --deliverable '12 USO + $8.18' --quote 20.70
      occadj price 'QLN1 7C' --reverse-split 1:10 --quote 90 --premium 1.20
      occadj price memo.pdf --quote 21.30
      occadj settle WCC1210115C95 --contracts 3 --date 7/8/2020
      occadj memo.pdf

    \b
    Exit status:
      0  a complete answer
      1  an input could not be used
      2  wrong usage
      3  the answer is incomplete, or needs review
    """


def build_app(only: str | None = None) -> typer.Typer:
    """Build the typer app. With `only`, the other commands are not even imported."""
    app = typer.Typer(
        name="occadj",
        cls=_Grouped,
        callback=_root,
        no_args_is_help=True,
        add_completion=only is None,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    for name in [only] if only else COMMANDS:
        module = import_module(f"occadj.cli.commands.{COMMANDS[name]}")
        app.command(name)(getattr(module, f"{name}_command"))
    return app


def _wrap_help_at_spaces() -> None:
    """Keep click from breaking a line of help after a hyphen, inside a flag. It has no setting for that."""
    from textwrap import TextWrapper

    TextWrapper.wordsep_re = TextWrapper.wordsep_simple_re


def run() -> None:
    """Run `main` as a whole process, whose last objects need not be searched for garbage."""
    try:
        main()
    finally:
        gc.freeze()


def main() -> None:
    """Run the command in `sys.argv`, and exit with its status."""
    # Start-up makes many objects and no garbage; collecting less often saves a tenth of a short run.
    gc.set_threshold(50_000)
    _wrap_help_at_spaces()
    try:
        with hints.for_the_command_line():
            arguments = as_released(sys.argv[1:], COMMANDS)
            options.note_date_order(arguments)
            build_app(arguments[0] if arguments and arguments[0] in COMMANDS else None)(
                arguments, prog_name="occadj"
            )
    except OccadjError as error:
        say(str(error))
        sys.exit(error.exit_status)
    except MemoryError:
        say("out of memory. Split the input into smaller parts.")
        sys.exit(1)
    except KeyboardInterrupt:
        sys.exit(_INTERRUPTED)
