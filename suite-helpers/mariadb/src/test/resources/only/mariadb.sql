CREATE SEQUENCE tickets;
CREATE TABLE queue (ticket bigint DEFAULT nextval(tickets) PRIMARY KEY);
CREATE TABLE prices (id int PRIMARY KEY, cents int) WITH SYSTEM VERSIONING;
CREATE TABLE docs (code uuid PRIMARY KEY, ip inet6, doc json, packed text COMPRESSED);
INSERT INTO queue VALUES (), ();
INSERT INTO prices VALUES (1, 100);
UPDATE prices SET cents = 120;
INSERT INTO docs VALUES ('123e4567-e89b-12d3-a456-426614174000', '::1', '{"price":  1.10}', repeat('a', 500));
