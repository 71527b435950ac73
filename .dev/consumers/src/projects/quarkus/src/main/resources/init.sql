CREATE SCHEMA extra; CREATE TABLE extra.origin AS SELECT 'script' AS name;
