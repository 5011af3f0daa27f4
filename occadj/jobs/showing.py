"""A root's terms and their story: the work behind `show`."""

import datetime

from occadj.history.in_force import Question
from occadj.history.story import Story, story_of
from occadj.jobs.catalog import Catalog
from occadj.symbols.options import parse_symbol


def show_root(catalog: Catalog, symbol: str, as_of: datetime.date | None) -> Story:
    root, option = parse_symbol(symbol)
    day = as_of or datetime.date.today()
    question = Question(root, day, as_of is not None, option.expiration if option else None)
    if not catalog.knows(root):
        catalog.refuse(question)
    return story_of(catalog.history, question, catalog.holds)
