INSERT INTO log (line) VALUES ('SQL');
