CREATE SEQUENCE note_seq START 101 INCREMENT 50;
CREATE TABLE note (id bigint PRIMARY KEY, body varchar(255));
INSERT INTO note VALUES (1, 'seed');
