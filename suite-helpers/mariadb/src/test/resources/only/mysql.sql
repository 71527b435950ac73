CREATE TABLE docs (id int PRIMARY KEY, doc json);
INSERT INTO docs VALUES
  (1, json_object(
    'price', 1.10, 'a b', json_array(0.3e0 - 0.1e0, DATE '2020-01-02', -0.05), 'raw', x'00ff', 'é''', 100.0,
    'at', TIMESTAMP '2020-01-02 03:04:05.5')),
  (2, CAST(TIME '01:02:03' AS JSON)), (3, 'null'), (4, NULL), (5, '{"plain": ["text", 1]}');
