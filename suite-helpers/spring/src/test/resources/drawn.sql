--liquibase formatted sql
--changeset tests:1
CREATE TABLE drawn AS SELECT random()::text AS number;
