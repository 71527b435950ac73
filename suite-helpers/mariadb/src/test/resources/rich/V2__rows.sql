SET sql_mode = 'NO_AUTO_VALUE_ON_ZERO';
INSERT INTO owners VALUES (0, 'nobody'), (1, 'first'), (2, 'it''s \\ 🍵');
INSERT INTO pets (owner, weight) VALUES (1, 1.2345678), (1, 16777217), (2, 0.3);
INSERT INTO visits VALUES (3, '2020-02-02', 'b'), (1, '2020-01-01', 'a'), (1, '2020-01-01', 'a');
INSERT INTO `odd-types` VALUES
  (x'00ff', 18446744073709551615, b'100000001', '0', 'a,b', x'00c3285c27ff0d0a', point(1, 2), '{"a": [1]}', 'é', 'ж',
   '2021-03-28 01:30:00.000001', '0000-00-00', 0, 12345678901234567890.0123456789),
  (x'00ff', 18446744073709551614, 0, '1', '', '', NULL, NULL, '', '', NULL, NULL, 1999, 0);
INSERT INTO parts VALUES (), (), ();
