"""Short memos for one case each. They are not OCC's documents."""

from tests.support import read


def adjustment_text(number, day, old, new, deliverable, event="Contract Adjustment", issued=None, **fields):
    """A memo effective on `day`, and dated so unless `issued`. `fields` add to the form, or change it."""
    form = {"Strike_Divisor": 1, "Contract_Multiplier": 1, "New_Multiplier": 100} | fields
    lines = [f"{label.replace('_', ' ')}: {value}" for label, value in form.items() if value is not None]
    return "\n".join(
        [
            f"#{number}\nDate: {issued or day}\nSubject: Example Company - {event}\nOption Symbol: {old}",
            *[f"New Symbol: {new}"] * (new != old),
            "The company has announced the event that is named above, and its options follow suit today.",
            f"Contract Adjustment\nEffective Date: {day}",
            f"Option Symbol: {old} {'remains' if new == old else 'changes to'} {new}",
            *lines,
            f"New Deliverable Per Contract: {deliverable}\nDisclaimer\nA test memo.\n",
        ]
    )


def adjustment(*arguments, **fields):
    return read(adjustment_text(*arguments, **fields))


def shares(count, ticker):
    return f"{count} Example Company ({ticker}) Common Shares"


def notice(number, day, root, event, prose):
    return read(
        f"#{number}\nDate: {day}\nSubject: Example Company - {event}\nOption Symbol: {root}\n{prose}\n"
        "Disclaimer\nA test memo.\n"
    )
