DO $$ BEGIN
  FOR i IN 1..60 LOOP
    EXECUTE format('CREATE TABLE t%1$s (id serial); INSERT INTO t%1$s DEFAULT VALUES', i);
  END LOOP;
END $$;
