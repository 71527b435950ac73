CREATE TABLE log (id serial, line text);
