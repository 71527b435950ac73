--liquibase formatted sql
--changeset tests:1
CREATE TABLE item (name text);
