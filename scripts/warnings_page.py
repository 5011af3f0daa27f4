"""Write docs/warnings.md from the catalogue in `occadj.findings`."""

from occadj import findings
from tests.support import PROJECT

PAGE = PROJECT / "docs" / "warnings.md"
INTRODUCTION = """\
# Warnings

An answer lists its warnings in `warnings`, each with a stable `code` and a `message` that may be reworded. If any
needs review, `complete` is false and the command exits 3. A code with several causes has a row for each.

| exit 3 | means |
|---|---|
| if a date was given | with `--as-of`, `--date`, `--series` or the date of an exercise; otherwise it is only a note |
| unless the contract is standard | a root of 100 shares gets new, standard series after an event, so there it is only a note. That does not hold if the share is gone, or a position is adjusted across the event. |

`make generated` writes this page from `occadj/findings.py`.
"""
SECTIONS = {
    "In a record's warnings": ("", "code", lambda code: code.field is None and not code.of_the_run),
    "Shown by another field": (
        "These are not listed in `warnings`.\n\n",
        "field",
        lambda code: code.field is not None,
    ),
    "About the whole run": (
        "These go to standard error. Python issues them as an `occadj.OccadjWarning`, which has the `code`.\n\n",
        "code",
        lambda code: code.of_the_run,
    ),
}


def page():
    parts = [INTRODUCTION]
    for title, (lead, first_column, belongs) in SECTIONS.items():
        codes = sorted(
            filter(belongs, findings.catalogue().values()), key=lambda code: code.field or code.name
        )
        rows = "".join(
            f"| `{code.field or code.name}` | {code.meaning} | {code.severity.value} | {code.advice} |\n"
            for code in codes
        )
        parts.append(
            f"## {title}\n\n{lead}| {first_column} | meaning | exit 3 | what to do |\n|---|---|---|---|\n{rows}"
        )
    return "\n".join(parts)


if __name__ == "__main__":
    PAGE.write_text(page())
