-- One of everything that makes a database hard to put back.
CREATE TYPE mood AS ENUM ('calm');
CREATE SEQUENCE cached CACHE 20;
CREATE TABLE audit (id bigserial PRIMARY KEY, what text);
CREATE FUNCTION audit() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  INSERT INTO audit (what) VALUES (TG_TABLE_NAME || ' ' || TG_OP);
  RETURN NULL;
END $$;

CREATE TABLE parents (id int GENERATED ALWAYS AS IDENTITY PRIMARY KEY, name text NOT NULL);
CREATE TRIGGER audit AFTER INSERT OR UPDATE OR DELETE ON parents FOR EACH ROW EXECUTE FUNCTION audit();
CREATE TABLE children (
  id serial PRIMARY KEY,
  parent int REFERENCES parents ON DELETE CASCADE ON UPDATE CASCADE,
  dropped int,
  amount int,
  doubled int GENERATED ALWAYS AS (amount * 2) STORED);
ALTER TABLE children DROP dropped;
INSERT INTO parents (name) SELECT 'parent ' || n FROM generate_series(1, 4) n;
INSERT INTO children (parent, amount) SELECT id, id * 10 FROM parents;

CREATE TABLE hens (id int PRIMARY KEY, egg int NOT NULL);
CREATE TABLE eggs (id int PRIMARY KEY, hen int NOT NULL REFERENCES hens);
ALTER TABLE hens ADD FOREIGN KEY (egg) REFERENCES eggs;
WITH h AS (INSERT INTO hens VALUES (0, 0)) INSERT INTO eggs VALUES (0, 0);

CREATE TABLE events (id int, note text) PARTITION BY RANGE (id);
CREATE TABLE events_low PARTITION OF events FOR VALUES FROM (0) TO (500);
CREATE TABLE events_high PARTITION OF events FOR VALUES FROM (500) TO (1000);
INSERT INTO events VALUES (1, 'low'), (600, 'high');

CREATE TABLE ancestor (id int);
CREATE TABLE heir (rank int) INHERITS (ancestor);
INSERT INTO ancestor VALUES (1);
INSERT INTO heir VALUES (2, 2);

CREATE SCHEMA "Odd ""schema""?";
CREATE TABLE "Odd ""schema""?"."select;" ("a b" text, numbers int[], tiny float8, doc json, raw bytea, span interval);
INSERT INTO "Odd ""schema""?"."select;" VALUES ('\.', '{}', 0.1, '{"b":  1}', '', '-1 year 2 hours');

CREATE DOMAIN positive AS int NOT NULL CHECK (VALUE > 0);
CREATE TYPE pair AS (a text, b int[]);
CREATE TABLE kinds (t pair, r pair[], line positive, number int4range, b bit(3), c char(4), x xml, v tsvector, m money, at timestamptz, "null" text);
INSERT INTO kinds VALUES (('a "b" \', '[0:1]={1,2}'), ARRAY[(NULL, NULL)::pair, NULL], 1, '[1,5)', '101', 'c', 'a<b/>', 'a:1 b', 1.5, 'infinity', 'NULL');
CREATE TABLE no_columns ();
INSERT INTO no_columns SELECT FROM generate_series(1, 3);

CREATE TABLE big (id serial PRIMARY KEY, note text);
INSERT INTO big (note) SELECT 'row ' || n FROM generate_series(1, 900) n;

CREATE UNLOGGED TABLE unlogged (id int);
CREATE TABLE always (id int);
CREATE TRIGGER always AFTER INSERT OR DELETE ON always FOR EACH ROW EXECUTE FUNCTION audit();
ALTER TABLE always ENABLE ALWAYS TRIGGER always;
INSERT INTO always VALUES (0);
CREATE MATERIALIZED VIEW totals AS SELECT count(*), random() FROM parents;
SELECT lo_from_bytea(77, 'seeded');
DO $$ BEGIN EXECUTE format('ALTER DATABASE %I SET IntervalStyle = sql_standard', current_database()); END $$;
