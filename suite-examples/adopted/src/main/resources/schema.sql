CREATE TABLE book (id serial PRIMARY KEY, title text NOT NULL UNIQUE);
