package example.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Times each context of bookings after the first, with 400 more migrations and with none. */
final class FurtherContexts {
  private static final int CONTEXTS = 5;
  private static final int MIGRATIONS = 400;

  private FurtherContexts() {}

  static void compare() throws Exception {
    Bookings bookings = Bookings.copy();
    StringBuilder tests = new StringBuilder("package example.bookings;");
    for (int i = 0; i < CONTEXTS; i++) {
      tests.append(
          """
          @org.springframework.boot.test.context.SpringBootTest(properties = {"payments.url=", "n=%d"})
          @dev.ensuite.helpers.spring.Sandbox class Context%<d {
            dev.ensuite.helpers.postgres.Postgres db;
            dev.ensuite.helpers.redis.Redis cache;
            @org.springframework.beans.factory.annotation.Autowired Bookings bookings;
            @org.junit.jupiter.api.Test void saves() {
              bookings.save(new Booking("suite", "a guest"));
              System.out.println("at " + System.nanoTime() / 1_000_000);
            }
          }
          """
              .formatted(i));
    }
    bookings.compile("test-classes", "Contexts", tests.toString());
    Path many = Files.createDirectory(bookings.dir().resolve("many"));
    for (int i = 0; i < MIGRATIONS; i++) {
      Files.writeString(
          many.resolve("V" + (10 + i) + "__more.sql"),
          "CREATE TABLE other" + i + " (id bigserial PRIMARY KEY, note text);");
    }
    new Race("a further context")
        .addMeasured("no more migrations", () -> run(bookings, ""))
        .addMeasured(MIGRATIONS + " more", () -> run(bookings, ",filesystem:" + many))
        .run(3);
  }

  /** From one context's test to the next one's, so that closing the earlier one counts too. */
  private static double run(Bookings bookings, String more)
      throws IOException, InterruptedException {
    List<String> arguments =
        new ArrayList<>(
            List.of(
                "-Dspring.flyway.locations=classpath:db/migration" + more,
                "-Djunit.jupiter.execution.parallel.enabled=false",
                "-cp",
                bookings.classPath(),
                UpTime.class.getName()));
    for (int i = 0; i < CONTEXTS; i++) {
      arguments.add("example.bookings.Context" + i);
    }
    String output = Jvm.run(arguments.toArray(String[]::new));
    Matcher at = Pattern.compile("(?s)\\bat (\\d+)\n.*\\bat (\\d+)\n").matcher(output);
    if (!output.contains("tally " + CONTEXTS + " ") || !at.find()) {
      throw new IllegalStateException(output);
    }
    return (Long.parseLong(at.group(2)) - Long.parseLong(at.group(1))) / (CONTEXTS - 1.0);
  }
}
