CREATE TABLE drawn AS SELECT random()::text AS number, '${word}' AS word;
