INSERT INTO room VALUES ('single', 9000, 3), ('suite', 25000, 1);
