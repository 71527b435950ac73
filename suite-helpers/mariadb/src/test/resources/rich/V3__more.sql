SET sql_mode = '';
CREATE DATABASE archive;
CREATE TABLE archive.gone (
  id int PRIMARY KEY, owner int, FOREIGN KEY (owner) REFERENCES test.owners (id) ON DELETE CASCADE ON UPDATE CASCADE);
INSERT INTO archive.gone VALUES (1, 1), (2, 2);
CREATE VIEW archive.names AS SELECT name FROM test.owners;
-- Several codes of cp932 are one character in Unicode, and an invalid choice is the number 0.
CREATE TABLE exact (
  id int PRIMARY KEY, kanji varchar(9) CHARACTER SET cp932, choice enum('', 'a'), spaces varchar(9), note text);
INSERT INTO exact VALUES (1, _cp932 x'8790', 1, 'a  ', ''), (2, _cp932 x'ed40', 'none', '', '');
