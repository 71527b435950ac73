package example.consumers;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ensuite.Ensuite;
import dev.ensuite.Outcome;
import dev.ensuite.RunStats;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.postgres.Postgres;
import dev.ensuite.helpers.postgres.internal.install.Installation;
import dev.ensuite.helpers.redis.Redis;
import dev.ensuite.helpers.redis.internal.Binary;
import dev.ensuite.helpers.services.spi.IsolationContract;
import dev.ensuite.helpers.services.spi.Machine;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import redis.clients.jedis.Jedis;

/** The binaries for other machines than this one. */
@Tag("matrix")
class PlatformsIT {
  private static final Path ARM_LIBRARIES = Path.of("/usr/aarch64-linux-gnu");
  private static final int MACH_O = 0xFEEDFACF;
  private static final int UNIVERSAL = 0xCAFEBABE;
  // Mach-O's commands that load a library: plainly, weakly, to export it again, lazily and upwards.
  private static final Set<Integer> LOADS = Set.of(0xC, 0x80000018, 0x8000001F, 0x20, 0x80000023);

  @TempDir Path dir;

  private static Path postgres(String platform) {
    AtomicReference<Path> home = new AtomicReference<>();
    assertThat(
            Ensuite.dryRun(
                    t -> home.set(Installation.of(Machine.of(t), platform).bin().getParent()))
                .failures())
        .isEmpty();
    return home.get();
  }

  private static byte[] redis(String platform) throws IOException {
    try (InputStream in = Binary.class.getResourceAsStream("redis-server-7.0.15-" + platform)) {
      return in.readAllBytes();
    }
  }

  /** Writes to both servers, and finds in each what it has written. */
  static class BothServers extends IsolationContract {
    Postgres db =
        new Postgres()
            .migrate(
                source ->
                    source
                        .getConnection()
                        .createStatement()
                        .execute("CREATE TABLE items (name text)"));
    Redis cache;

    @Override
    protected Client connect(TestScope t) throws Exception {
      Statement sql = DriverManager.getConnection(db.jdbcUrl(t)).createStatement();
      ResultSet version = sql.executeQuery("SELECT version()");
      assertThat(version.next() ? version.getString(1) : "").contains("aarch64");
      Jedis redis = new Jedis(cache.uri(t), 20_000);
      return new Client() {
        @Override
        public synchronized void add(String item) throws SQLException {
          sql.execute("INSERT INTO items VALUES ('" + item + "')");
          redis.rpush("items", item);
        }

        @Override
        public synchronized List<String> items() throws SQLException {
          List<String> items = new ArrayList<>();
          for (ResultSet rows = sql.executeQuery("SELECT name FROM items"); rows.next(); ) {
            items.add(rows.getString(1));
          }
          assertThat(redis.lrange("items", 0, -1)).containsExactlyInAnyOrderElementsOf(items);
          return items;
        }
      };
    }
  }

  /**
   * Puts a script in a program's place that runs it under qemu, as do the programs that it starts.
   */
  private static void emulate(Path qemu, Path program) throws IOException {
    Path real = Files.move(program, Path.of(program + ".arm64"));
    Machine.share(
        Files.writeString(
            program,
            "#!/bin/sh\nexec "
                + qemu
                + " -L "
                + ARM_LIBRARIES
                + " -0 '"
                + program
                + "' '"
                + real
                + "' \"$@\"\n"));
    Machine.share(real);
  }

  @Test
  void linuxOnArmKeepsTheContractUnderQemu() throws IOException {
    Optional<Path> qemu = Machine.program("qemu-aarch64-static");
    Assumptions.assumeTrue(
        qemu.isPresent() && Files.exists(ARM_LIBRARIES.resolve("lib/libstdc++.so.6")),
        "see .ci/run for the packages that this takes");
    Machine.share(dir);
    Machine.copy(postgres("linux-arm64"), dir);
    for (String program : List.of("postgres", "initdb", "pg_ctl")) {
      emulate(qemu.get(), dir.resolve("bin").resolve(program));
    }
    Path redis = Files.write(dir.resolve("redis-server"), redis("linux-arm64"));
    emulate(qemu.get(), redis);
    RunStats run =
        Ensuite.run(
            Map.of(
                "ensuite.postgres.home",
                dir.toString(),
                "ensuite.redis.binary",
                redis.toString(),
                "ensuite.servers.folder",
                dir.toString()),
            BothServers.class);
    assertThat(run.suites().get(0).failures()).isEmpty();
    assertThat(run.suites().get(0).tests())
        .isNotEmpty()
        .allSatisfy(test -> assertThat(test.outcome()).as(test.name()).isEqualTo(Outcome.PASSED));
  }

  /** Returns the libraries that a file of macOS loads, for each processor that it is for. */
  private static List<String> libraries(ByteBuffer file) {
    List<String> names = new ArrayList<>();
    if (file.limit() > 32 && file.order(ByteOrder.BIG_ENDIAN).getInt(0) == UNIVERSAL) {
      for (int i = 0; i < file.getInt(4); i++) {
        names.addAll(libraries(file.slice(file.getInt(16 + 20 * i), file.getInt(20 + 20 * i))));
      }
    } else if (file.limit() > 32 && file.order(ByteOrder.LITTLE_ENDIAN).getInt(0) == MACH_O) {
      int at = 32;
      for (int left = file.getInt(16); left > 0; left--, at += file.getInt(at + 4)) {
        if (LOADS.contains(file.getInt(at))) {
          int name = file.getInt(at + 8);
          names.add(
              UTF_8
                  .decode(file.slice(at + name, file.getInt(at + 4) - name))
                  .toString()
                  .replace("\0", ""));
        }
      }
    }
    return names;
  }

  private static boolean isTheSystems(String library) {
    return library.startsWith("/usr/lib/") || library.startsWith("/System/Library/");
  }

  @ParameterizedTest
  @ValueSource(strings = {"darwin-amd64", "darwin-arm64"})
  void macBinariesLoadOnlyTheSystemsLibrariesOrTheirOwn(String platform) throws IOException {
    assertThat(libraries(ByteBuffer.wrap(redis(platform))))
        .isNotEmpty()
        .allMatch(PlatformsIT::isTheSystems);
    Path home = postgres(platform);
    Map<String, Set<Path>> loaded = new TreeMap<>();
    try (Stream<Path> files = Files.walk(home)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        libraries(ByteBuffer.wrap(Files.readAllBytes(file)))
            .forEach(library -> loaded.computeIfAbsent(library, any -> new HashSet<>()).add(file));
      }
    }
    assertThat(loaded).isNotEmpty();
    loaded
        .keySet()
        .removeIf(
            library ->
                isTheSystems(library)
                    || (!library.startsWith("/")
                        && Files.exists(
                            home.resolve("lib").resolve(Path.of(library).getFileName()))));
    // The server loads these only for CREATE EXTENSION, or not at all. The manual names them.
    assertThat(loaded.values().stream().flatMap(Set::stream))
        .map(file -> file.getFileName().toString())
        .allMatch(
            name -> name.matches("((\\w+_)?pl(perl|tcl|python3)|pgxml|libpq-oauth-\\d+)\\.dylib"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"linux-amd64", "linux-arm64"})
  void redisForLinuxNeedsNoLoader(String platform) throws IOException {
    ByteBuffer elf = ByteBuffer.wrap(redis(platform)).order(ByteOrder.LITTLE_ENDIAN);
    int interpreter = 3;
    assertThat(
            IntStream.range(0, elf.getShort(56))
                .map(i -> elf.getInt((int) elf.getLong(32) + i * elf.getShort(54))))
        .isNotEmpty()
        .doesNotContain(interpreter);
  }

  @Test
  void theArchiveForWindowsUnpacksToTheProgramsThatWeRun() {
    Path home = postgres("windows-amd64");
    assertThat(
            List.of("bin/postgres.exe", "bin/initdb.exe", "bin/pg_ctl.exe", "share/postgres.bki"))
        .allMatch(file -> Files.isRegularFile(home.resolve(file)));
  }
}
