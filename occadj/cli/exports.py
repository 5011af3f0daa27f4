"""Read the position files of a command, and say what was made of each."""

from collections.abc import Iterable, Iterator

from occadj.brokers.positions import Holding, PositionFile
from occadj.cli.options import DateOrder, order_from_flag
from occadj.cli.output import Output
from occadj.cli.terminal import say, tracked
from occadj.errors import InputError
from occadj.files.paths import expand_pattern


class Exports:
    """A file that cannot be read is reported, and the others go on."""

    def __init__(self, patterns: Iterable[str], order: DateOrder | None) -> None:
        self.paths = list(dict.fromkeys(path for pattern in patterns for path in expand_pattern(pattern)))
        self._order = order_from_flag(order)
        self._summaries: list[str] = []

    def holdings(self, output: Output, doing: str) -> Iterator[tuple[Holding, str]]:
        """Each holding, with the name of its file."""
        for path in self.paths:
            try:
                export = PositionFile(path, self._order)
                name, rows = export.name, 0
                for holding in tracked(export, doing):
                    if isinstance(holding, InputError):
                        output.fail(holding)
                    else:
                        rows += 1
                        yield holding, name
            except InputError as error:
                output.fail(error)
                continue
            unread = f", {export.unread} not read" if export.unread else ""
            self._summaries.append(
                f"{name} ({export.layout}): {rows} option row{'s' * (rows != 1)}, "
                f"{export.skipped} other passed over{unread}."
            )

    @property
    def any_read(self) -> bool:
        return bool(self._summaries)

    def summarise(self, output: Output) -> None:
        output.flush()
        for summary in self._summaries:
            say(summary)
