package dev.ensuite.helpers.services;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ensuite.Test;
import dev.ensuite.TestScope;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.time.Duration;
import java.util.regex.Pattern;

class RunTest {
  private static final InputStream NOTHING = InputStream.nullInputStream();

  @Test
  void aProgramRunsToItsEndWithoutTheWithheldVariables() throws Exception {
    Command echo =
        Command.of("/bin/sh", "-c", "read word; echo \"$word ${HOME-none}\"")
            .withoutEnv(Pattern.compile("HO.E"));
    assertThat(echo.run(new ByteArrayInputStream("tea\n".getBytes(UTF_8)))).isEqualTo("tea none\n");
    assertThatThrownBy(() -> Command.of("sh", "-c", "echo broken; exit 3").run(NOTHING))
        .hasMessageContainingAll("failed with code 3", "broken");
    assertThatThrownBy(
            () -> Command.of("sleep", "60").readyTimeout(Duration.ofMillis(50)).run(NOTHING))
        .hasMessageContaining("had not ended after 50 ms");
  }

  @Test
  void theStopSendsTheChosenSignal(TestScope t) {
    Command program =
        t.use(
            Command.of(
                    "sh",
                    "-c",
                    "trap 'echo asked to quit; exit' QUIT; echo up; while :; do sleep 0.05; done")
                .readyOnLog("up")
                .stopSignal("QUIT"));
    program.stop();
    assertThat(program.output()).contains("asked to quit");
    assertThatThrownBy(() -> program.stopSignal("USR9")).hasMessageContaining("is not TERM");
  }
}
