CREATE TABLE chore (id bigserial PRIMARY KEY, title text NOT NULL UNIQUE);
INSERT INTO chore (title) VALUES ('make tea');
