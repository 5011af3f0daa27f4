"""The markets that the tests use. To try many more: SIMULATOR_SEEDS=100-400 pytest tests/simulator"""

import os

_CHOSEN = (231, 443, 467, 496)
_FIRST, _, _LAST = os.environ.get("SIMULATOR_SEEDS", "").partition("-")

SEEDS = range(int(_FIRST), int(_LAST or _FIRST) + 1) if _FIRST else _CHOSEN
BOOK_SEEDS = (443, 496)
