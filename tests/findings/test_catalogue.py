"""Every row of the catalogue of warnings reaches the user, in its own words and with its exit status."""

import inspect
import json
import pkgutil
import re
from importlib import import_module
from string import Formatter

import pytest

from occadj.findings import Severity, catalogue
from tests.findings import scenarios
from tests.findings.registry import SCENARIOS

for module in pkgutil.iter_modules(scenarios.__path__):
    import_module(f"{scenarios.__name__}.{module.name}")

ROWS = catalogue()
CONDITIONAL = [name for name, row in ROWS.items() if row.severity not in (Severity.NOTE, Severity.REVIEW)]


def pattern_of(template):
    """The template's own words, with anything in place of a value. Some values may be empty."""
    pieces = Formatter().parse(template)
    return "".join(re.escape(words) + (".*" if name else "") for words, name, _, _ in pieces)


def is_shown(row, scenario, record):
    if row.field and scenario.says:
        return scenario.says in json.dumps(record[row.field])
    if row.field:
        return record[row.field] == scenario.shows
    messages = (warning["message"] for warning in record["warnings"] if warning["code"] == row.name)
    return any(re.fullmatch(pattern_of(row.message), each) and scenario.says in each for each in messages)


@pytest.mark.parametrize("scenario", SCENARIOS, ids=lambda each: f"{each.row}-{each.play.__name__}")
def test_a_scenario_triggers_its_row(scenario, request):
    row = ROWS[scenario.row]
    result = scenario.play(*map(request.getfixturevalue, inspect.signature(scenario.play).parameters))
    if row.of_the_run:
        said = " ".join(result.err.split())
        assert re.search(pattern_of(row.message), said) and scenario.says in said, result
    else:
        records = [record for record in result.records if is_shown(row, scenario, record)]
        assert records, result
        # Memos, and the rows of `terms` and `reconcile`, have no `complete`.
        assert {record["complete"] for record in records if "complete" in record} <= {scenario.exit == 0}
    assert result.status == scenario.exit, result


def test_every_row_has_a_scenario():
    missing = sorted(ROWS.keys() - {scenario.row for scenario in SCENARIOS})
    assert not missing, (
        f"No scenario triggers {', '.join(missing)}. Add a function under "
        f'@triggers("{missing[0]}", exit=...) to the module of its subject in tests/findings/scenarios/ '
        "(the_run.py, if it goes to standard error)."
    )


@pytest.mark.parametrize("name", CONDITIONAL)
def test_a_conditional_severity_is_seen_both_ways(name):
    assert {scenario.exit for scenario in SCENARIOS if scenario.row == name} == {0, 3}
