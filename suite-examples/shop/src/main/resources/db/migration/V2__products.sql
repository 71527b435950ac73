INSERT INTO products VALUES ('tea', 350, 10), ('mug', 900, 2);
