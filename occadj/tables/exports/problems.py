"""One message for each cause, with a count of the rows that share it."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from occadj.errors import InputError
from occadj.tables.cells import CellError

_LINES_NAMED = 5


@dataclass
class _Problem:
    first: CellError
    lines: list[int] = field(default_factory=list)
    count: int = 0


class Problems:
    def __init__(self, name: str) -> None:
        self._name = name
        self._by_cause: dict[str, _Problem] = {}
        self.count = 0

    def add(self, error: CellError, line: int) -> None:
        problem = self._by_cause.setdefault(error.cause, _Problem(error))
        problem.count += 1
        self.count += 1
        if len(problem.lines) <= _LINES_NAMED:
            problem.lines.append(line)

    def __iter__(self) -> Iterator[InputError]:
        for problem in self._by_cause.values():
            first, *others = problem.lines
            listed = ", ".join(map(str, others)) + (", …" if problem.count > len(problem.lines) else "")
            also = f" {problem.count:,} rows have this fault: also line{'s' * (len(others) > 1)} {listed}."
            yield InputError(f"{problem.first.at(self._name, first)}{also if others else ''}")
