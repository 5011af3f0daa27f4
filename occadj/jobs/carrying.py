"""Join a position and the memos about its roots: the work behind `adjust`."""

import datetime

from msgspec.structs import replace

from occadj.history.carrying import Adjustment, carry
from occadj.jobs.catalog import Catalog
from occadj.model import Notice
from occadj.symbols.options import Option


def carry_option(
    catalog: Catalog, option: Option, contracts: int, since: datetime.date | None, until: datetime.date | None
) -> Adjustment:
    adjustment = carry(option, contracts, since, until, lambda root: catalog.about(root).memos)
    known = catalog.about(option.root)
    if known.memos and not known.sample:
        return adjustment
    message = (
        f"No memo about {option.root} was given or is in the book. If it was adjusted, `occadj add` the memo."
    )
    return replace(adjustment, warnings=(*adjustment.warnings, Notice("no_memos", message)))
