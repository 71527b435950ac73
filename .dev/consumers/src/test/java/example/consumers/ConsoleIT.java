package example.consumers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ensuite.TestGroup;
import java.nio.file.Files;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

/** The console runner, in a JVM of its own. */
class ConsoleIT extends SeparateJvms {
  static class Table {
    @dev.ensuite.Test
    void rows(TestGroup t) {
      t.run("good", s -> {});
      t.run("it's bad", s -> s.error("lasting"));
    }
  }

  @Test
  void thePrintedCommandRerunsOneSubtest() throws Exception {
    Jvm whole = start(Table.class, List.of());
    assertThat(whole.process().waitFor(2, TimeUnit.MINUTES)).isTrue();
    String command = Files.readString(whole.log()).replaceFirst("(?s).*?Rerun: ([^\\n]*).*", "$1");
    assertThat(command).startsWith("java -cp ");

    Build again = new Project(dir).shell("PATH=\"$JDK/bin:$PATH\" " + command);
    assertThat(again.assertRed().log()).contains("0 passed, 1 failed");
  }
}
