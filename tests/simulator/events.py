"""Draw companies, and events on their shares."""

from fractions import Fraction

from tests.simulator.contracts import Company, Event

_COMPANIES = {
    "ASHV": "Ashvale Ceramics Inc.",
    "BLKW": "Blenkow Freight Corporation",
    "CRDL": "Cardelune Optics, Inc.",
    "DWM": "Dowmarsh Energy Company",
    "ELVK": "Elverwick Paper Ltd.",
    "FNT": "Fentisham Bancorp",
    "GLDR": "Galdrey Robotics Inc.",
    "HSK": "Huskerne Timber Corporation",
    "IVRN": "Iverlune Medical, Inc.",
    "JSP": "Jesperholt Airways Inc.",
    "KLMB": "Kelmbury Glass Company",
    "LWTH": "Lowthorpe Cable Inc.",
    "MRVX": "Marvox Minerals Ltd.",
    "NTLY": "Nettlesby Dairy Corporation",
    "OSK": "Oskaline Rail Inc.",
}
KINDS = (
    "whole split",
    "odd split",
    "reverse split",
    "stock merger",
    "mixed merger",
    "cash merger",
    "spin-off",
    "strike reduction",
    "cash dividend",
    "rename",
    "worthless",
)
MERGERS = ("stock merger", "mixed merger", "cash merger")
# These leave the share itself as it is, so they may come while a fraction of it waits for its price.
KEEP_THE_SHARE = ("spin-off", "strike reduction", "cash dividend", "rename")
_SPLITS = {
    "whole split": ("2", "3", "4"),
    "odd split": ("3/2", "5/4"),
    "reverse split": ("1/2", "1/4", "1/5", "1/8", "1/10", "1/16"),
}


def companies(random):
    return [
        Company(name, ticker) for ticker, name in random.sample(list(_COMPANIES.items()), len(_COMPANIES))
    ]


def amount(random, least, most):
    return Fraction(random.randint(least * 100, most * 100), 100)


def draw_event(random, kind, company, buyer, newcomer):
    if kind in _SPLITS:
        return Event(kind, company, {company: Fraction(random.choice(_SPLITS[kind]))})
    one, ratio = Fraction(1), Fraction(random.randint(80, 700), 400)
    dividend, payout = amount(random, 1, 2), amount(random, 5, 90)
    outcomes = {
        "stock merger": ({buyer: ratio},),
        "mixed merger": ({buyer: ratio}, payout),
        "cash merger": ({}, payout),
        "spin-off": ({company: one, newcomer: ratio},),
        "strike reduction": ({company: one}, dividend),
        "cash dividend": ({company: one}, dividend),
        "rename": ({newcomer: one},),
        "worthless": ({},),
    }
    return Event(kind, company, *outcomes[kind])
