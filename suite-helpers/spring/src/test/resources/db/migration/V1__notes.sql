CREATE SEQUENCE note_seq INCREMENT 50;
CREATE TABLE note (id bigint PRIMARY KEY, text text NOT NULL);
INSERT INTO note VALUES (0, 'migrated');
