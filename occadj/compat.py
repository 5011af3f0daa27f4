"""Import paths of earlier releases that have moved, and where each one's names are now."""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

# Each old module, with the records that it held: `name` is now `module:name`.
MOVED: dict[str, dict[str, str]] = {
    "occadj.contracts.basis": {"Answer": "occadj.contracts.answers:Answer"},
    "occadj.history.agreement": {"Difference": "occadj.history:Difference"},
    "occadj.history.story": {
        "Change": "occadj.engine.show:Change",
        "MissingMemo": "occadj.engine.show:MissingMemo",
        "Story": "occadj.engine.show:Story",
    },
    "occadj.jobs": {},
    "occadj.jobs.activity": {
        "AccountTotal": "occadj.engine.settle:AccountTotal",
        "Booking": "occadj.engine.settle:Booking",
    },
    "occadj.jobs.carrying": {
        "Adjustment": "occadj.engine.adjust:Adjustment",
        "Step": "occadj.engine.adjust:Step",
    },
    "occadj.jobs.carrying_file": {"CarriedRow": "occadj.engine.adjust:CarriedRow"},
    "occadj.jobs.keeping": {"Addition": "occadj.engine.book:Addition"},
    "occadj.jobs.listing": {"Listing": "occadj.engine.book:Listing"},
    "occadj.jobs.positions": {"Position": "occadj.engine.positions:Position"},
    "occadj.jobs.reconciling": {"Reconciliation": "occadj.engine.reconcile:Reconciliation"},
    "occadj.jobs.terms_table": {"TermsRow": "occadj.engine.terms:TermsRow"},
    "occadj.statements": {"Statement": "occadj.snapshots:Snapshot"},
}


class MovedModules:
    """An import hook that builds each module of `MOVED` when a program asks for it."""

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        if name not in MOVED:
            return None
        has_modules = any(other.startswith(f"{name}.") for other in MOVED)
        return ModuleSpec(name, self, is_package=has_modules)  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        """Leave the empty module to Python."""

    def exec_module(self, module: ModuleType) -> None:
        for old_name, address in MOVED[module.__name__].items():
            home, _, name = address.partition(":")
            setattr(module, old_name, getattr(import_module(home), name))


def install() -> None:
    """Make the old paths importable. Python asks this hook last, so a real module always wins."""
    sys.meta_path.append(MovedModules())
