package dev.ensuite.helpers.postgres;

import static dev.ensuite.helpers.postgres.Db.run;
import static dev.ensuite.helpers.postgres.Folders.folder;
import static dev.ensuite.helpers.postgres.Folders.log;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ensuite.Ensuite;
import dev.ensuite.RunStats;
import dev.ensuite.Test;
import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import dev.ensuite.TestSuite;
import dev.ensuite.helpers.postgres.internal.install.ServerUrl;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.sql.DataSource;

/** Files that were written for some other server. */
@TestSuite(parallel = true)
class DumpsTest {
  private static final String DUMP =
      """
      --
      -- PostgreSQL database dump
      --

      \\restrict abc
      SET transaction_timeout = 0;
      SET client_encoding = 'LATIN1';
      SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = 'shop';
      DROP DATABASE shop;
      DROP ROLE shop_gone;
      DROP ROLE postgres;
      CREATE DATABASE shop WITH TEMPLATE = template0 LOCALE = 'xx_XX.UTF-8';
      ALTER DATABASE shop OWNER TO "Shop Owner";
      \\unrestrict abc
      \\connect shop
      SELECT pg_catalog.set_config('search_path', '', false);
      COMMENT ON DATABASE shop IS 'the shop';
      ALTER DATABASE shop SET "TimeZone" TO 'Asia/Tokyo';
      ALTER DATABASE shop SET app.mode TO 'sale';
      \\connect -reuse-previous=on "dbname='shop'"
      ALTER TABLE ONLY public.log DROP CONSTRAINT log_pkey;
      DROP TABLE public.log;
      SELECT pg_catalog.lo_unlink('16890');
      CREATE SCHEMA public;
      ALTER SCHEMA public OWNER TO postgres;
      CREATE TABLE public.log (id serial, line text);
      ALTER TABLE public.log OWNER TO "Shop Owner";
      COPY public.log (line) FROM stdin;
      thé
      \\.
      CREATE POLICY p ON public.log TO shop_clerk, PUBLIC USING (true);
      GRANT SELECT (line) ON TABLE public.log TO shop_reader, GROUP shop_staff WITH GRANT OPTION;
      REVOKE ALL ON DATABASE shop FROM PUBLIC;
      GRANT CONNECT, CREATE ON DATABASE shop TO shop_reader;
      ALTER DEFAULT PRIVILEGES FOR ROLE shop_deploy IN SCHEMA public REVOKE ALL ON TABLES FROM shop_guest;
      SET SESSION AUTHORIZATION 'shop_other';
      """;

  @Test
  void aDumpLoadsWithItsOwnersGrantsAndSettingsAlsoInCopies(TestGroup t) throws Exception {
    Path file =
        Files.write(t.tempDir().resolve("shop.pgdump"), DUMP.getBytes(StandardCharsets.ISO_8859_1));
    Postgres db = new Postgres().migrate(file.toString());
    assertThat(log(t, db)).containsExactly("thé");
    t.parallel(
        "copy",
        s ->
            assertThat(
                    run(
                        db.dataSource(s, "shop_reader"),
                        "CREATE SCHEMA mine; SELECT line FROM log; SHOW app.mode; SELECT tableowner"
                            + " FROM pg_tables WHERE tablename = 'log'; SELECT datname FROM"
                            + " pg_database WHERE datname = 'shop'"))
                .containsExactly("thé", "sale", "Shop Owner"));
  }

  @Test
  void anExistingServerKeepsAllThatItHadAndGainsNothing(TestScope t) throws Exception {
    Postgres outer = t.use(new Postgres().setting("cluster_name", "with a colleague"));
    DataSource server = outer.dataSource(t);
    run(server, "CREATE DATABASE shop");
    run(server, "CREATE ROLE colleague LOGIN PASSWORD 'theirs'; CREATE ROLE team");
    Address address = outer.address(t);
    Connection colleagues =
        DriverManager.getConnection(
            address.jdbcUrl().replace(address.database(), "shop"), "colleague", "theirs");
    String everything =
        """
        SELECT concat(a, shobj_description(oid, 'pg_authid')) FROM pg_authid a
        UNION ALL SELECT concat(oid, datname, datdba, datacl, datconnlimit, shobj_description(oid, 'pg_database')) FROM pg_database
        UNION ALL SELECT m::text FROM pg_auth_members m
        UNION ALL SELECT s::text FROM pg_db_role_setting s
        UNION ALL SELECT name FROM pg_file_settings ORDER BY 1
        """;
    String roles =
        """
        UPDATE pg_catalog.pg_database SET datistemplate = false WHERE datname = 'template1';
        DROP DATABASE template1;
        DROP ROLE IF EXISTS colleague;
        DROP ROLE postgres;
        CREATE ROLE colleague;
        ALTER ROLE colleague WITH NOLOGIN PASSWORD 'ours';
        ALTER USER colleague SET work_mem = '7MB';
        COMMENT ON ROLE colleague IS 'ours';
        GRANT team TO colleague;
        REASSIGN OWNED BY postgres TO colleague;
        ALTER DATABASE shop CONNECTION LIMIT 0;
        ALTER SYSTEM SET work_mem = '7MB';
        CREATE ROLE newcomer;
        ALTER ROLE newcomer LOGIN;
        GRANT newcomer TO colleague;
        DO $$ BEGIN CREATE ROLE in_a_block; END $$;
        """;
    Map<String, String> settings = new HashMap<>(Map.of(ServerUrl.SETTING, outer.jdbcUrl(t)));
    List<String> before = run(server, everything);
    for (String text :
        List.of(
            roles,
            DUMP,
            roles + "SELECT 1 / 0",
            "DO $$ BEGIN ALTER ROLE colleague NOLOGIN; END $$")) {
      settings.put("location", folder(t, "all.sql", text).toString());
      RunStats inner = Ensuite.run(settings, Folders.Loads.class);
      assertThat(inner.passed())
          .as(inner.toString())
          .isEqualTo(text.equals(roles) || text.equals(DUMP));
      assertThat(run(server, everything)).isEqualTo(before);
    }
    assertThat(run(colleagues, "SELECT count(*) FROM pg_tables WHERE tablename = 'log'"))
        .containsExactly("0");
  }
}
