--liquibase formatted sql

--changeset test:2
INSERT INTO log (line) VALUES ('filled');
--rollback DELETE FROM log;

--changeset test:3 dbms:mysql
INSERT INTO log (line) VALUES ('for another database');
