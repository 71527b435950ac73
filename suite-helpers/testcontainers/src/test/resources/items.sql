CREATE TABLE item (name varchar(40));
INSERT INTO item VALUES ('seed');
