USE test;
CREATE TABLE owners (id int AUTO_INCREMENT PRIMARY KEY, name varchar(40) NOT NULL UNIQUE);
CREATE TABLE pets (
  id bigint AUTO_INCREMENT PRIMARY KEY, owner int NOT NULL, weight float DEFAULT 0.1,
  twice double AS (weight * 2) STORED, label varchar(30) AS (concat('pet ', owner)) VIRTUAL,
  FOREIGN KEY (owner) REFERENCES owners (id) ON DELETE CASCADE ON UPDATE CASCADE);
CREATE TABLE visits (
  pet bigint, day date, note text,
  FOREIGN KEY (pet) REFERENCES pets (id) ON DELETE SET NULL);
CREATE TABLE audit (id int AUTO_INCREMENT PRIMARY KEY, what varchar(80)) ENGINE = MyISAM;
CREATE TABLE `odd-types` (
  k varbinary(8), n bigint unsigned, flags bit(9), mood enum('1', '0', 'sad'), tags set('a', 'b'),
  picture blob, place point, doc json, latin varchar(9) CHARACTER SET latin1, wide varchar(9) CHARACTER SET utf16,
  stamp timestamp(6) NULL DEFAULT current_timestamp(6) ON UPDATE current_timestamp(6), never date,
  era year, money decimal(30, 10), hidden int INVISIBLE DEFAULT 4, PRIMARY KEY (k, n));
CREATE TABLE parts (id int AUTO_INCREMENT PRIMARY KEY) PARTITION BY HASH (id) PARTITIONS 2;
CREATE VIEW z_heavy AS SELECT * FROM pets WHERE weight > 1;
CREATE VIEW a_count AS SELECT count(*) AS n FROM z_heavy;

DELIMITER $$
CREATE TRIGGER noted AFTER INSERT ON pets FOR EACH ROW
BEGIN
  INSERT INTO audit (what) VALUES (concat('in; ', NEW.id));
END$$
CREATE TRIGGER also_noted AFTER INSERT ON pets FOR EACH ROW INSERT INTO audit (what) VALUES ('second')$$
CREATE TRIGGER missed AFTER DELETE ON pets FOR EACH ROW INSERT INTO audit (what) VALUES ('out')$$
CREATE PROCEDURE sneak() BEGIN
  PREPARE step FROM 'CREATE TABLE IF NOT EXISTS sneaked (a int)';
  EXECUTE step;
END$$
DELIMITER ;
CREATE FUNCTION next_of(n int) RETURNS int RETURN n + 1;
CREATE EVENT nightly ON SCHEDULE EVERY 1 DAY STARTS '2030-01-01' DO DELETE FROM audit;
CREATE USER reader@'%' IDENTIFIED BY 'reads';
GRANT SELECT ON owners TO reader@'%';
GRANT EXECUTE ON FUNCTION next_of TO reader@'%';
CREATE ROLE keeper;
GRANT SELECT (id), INSERT ON pets TO keeper;
