package dev.ensuite.helpers.services.spi;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ensuite.Test;
import dev.ensuite.TestScope;
import dev.ensuite.TestSuite;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;

@TestSuite(exclusive = true)
class ProgressTest {
  @Test
  void slowWorkSaysHowFarItIsAndQuickWorkNothing(TestScope t) throws Exception {
    ByteArrayOutputStream said = new ByteArrayOutputStream();
    PrintStream err = System.err;
    t.cleanup(() -> System.setErr(err));
    System.setErr(new PrintStream(said, true, UTF_8));
    new Progress("quick work").close();
    try (Progress slow = new Progress("slow work")) {
      slow.at(() -> "file 2 of 9");
      while (!said.toString(UTF_8).contains("\n")) {
        Thread.sleep(20);
      }
    }
    assertThat(said.toString(UTF_8)).matches("Ensuite: slow work \\(\\d+ s\\): file 2 of 9\\R");
  }
}
