"""The terms history of each root, worked out from its memos and snapshots.

This is the package's one entry point. It is pure: it reads no file, and takes today's date as an argument.
"""

from occadj.history.adjustments import (
    EARLIEST,
    LATEST,
    SAME_ADJUSTMENT,
    USUAL_SERIES,
    ContractAdjustment,
    cited_memos,
)
from occadj.history.chains import (
    AdjustedSeries,
    AdjustedTerms,
    SeriesStep,
    adjust_option,
    adjust_series,
    adjusted_terms,
    adjusted_terms_of_export,
    adjusted_terms_of_symbol,
    missing_memos_between,
    opened_before_change,
    strike_changes_between,
)
from occadj.history.exercise import terms_of_exercise
from occadj.history.history import History
from occadj.history.periods import TermsPeriod, standard_period
from occadj.history.queries import (
    TermsQuery,
    effective_terms,
    old_strike,
    opened_after_change,
    period_for,
    why_unknown,
)
from occadj.history.snapshots import Difference, differences, sources_differ
from occadj.history.sources import MemoList, adjustment_dates, delivered_tickers, determination_citations
from occadj.history.timelines import Timeline

__all__ = [
    "EARLIEST",
    "LATEST",
    "SAME_ADJUSTMENT",
    "USUAL_SERIES",
    "AdjustedSeries",
    "AdjustedTerms",
    "ContractAdjustment",
    "Difference",
    "History",
    "MemoList",
    "SeriesStep",
    "TermsPeriod",
    "TermsQuery",
    "Timeline",
    "adjust_option",
    "adjust_series",
    "adjusted_terms",
    "adjusted_terms_of_export",
    "adjusted_terms_of_symbol",
    "adjustment_dates",
    "cited_memos",
    "delivered_tickers",
    "determination_citations",
    "differences",
    "effective_terms",
    "missing_memos_between",
    "old_strike",
    "opened_after_change",
    "opened_before_change",
    "period_for",
    "sources_differ",
    "standard_period",
    "strike_changes_between",
    "terms_of_exercise",
    "why_unknown",
]
