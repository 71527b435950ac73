package dev.ensuite.helpers.services.spi;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ensuite.Ensuite;
import dev.ensuite.Test;
import dev.ensuite.TestScope;
import dev.ensuite.TestStats;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.Socket;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

class IsolationContractTest {
  private static volatile LineServer.Leak leak;

  static class Lines extends IsolationContract {
    final LineServer server = new LineServer(leak);

    @Override
    protected Client connect(TestScope t) throws IOException {
      Socket socket = new Socket("127.0.0.1", server.port(t));
      return new Client() {
        synchronized String send(String line) throws IOException {
          new DataOutputStream(socket.getOutputStream()).writeUTF(line);
          return new DataInputStream(socket.getInputStream()).readUTF();
        }

        @Override
        public void add(String item) throws IOException {
          send(item);
        }

        @Override
        public List<String> items() throws IOException {
          return List.of(send("").split(" "));
        }
      };
    }
  }

  private static List<String> failures(LineServer.Leak kind) {
    leak = kind;
    return Ensuite.run(Lines.class).suites().stream()
        .flatMap(
            suite ->
                Stream.concat(
                    suite.failures().stream().map(Throwable::getMessage),
                    suite.tests().stream().flatMap(IsolationContractTest::failures)))
        .toList();
  }

  private static Stream<String> failures(TestStats stats) {
    return Stream.concat(
        stats.failures().stream().map(Throwable::getMessage),
        stats.subtests().stream().flatMap(IsolationContractTest::failures));
  }

  @Test
  void aSoundHelperPasses() {
    assertThat(failures(LineServer.Leak.NONE)).isEmpty();
  }

  @Test
  void eachKindOfLeakFailsWithTheRuleThatItBreaks() {
    Map.of(
            LineServer.Leak.NEVER_RESTORES, "A scope starts from its parent's state",
            LineServer.Leak.KEEPS_CONNECTIONS, "A connection ends with the scope",
            LineServer.Leak.MISSES_LATE_WRITES, "A write after an earlier test's end is undone",
            LineServer.Leak.SHARES_ONE_COPY, "does not write to")
        .forEach(
            (kind, rule) ->
                assertThat(failures(kind))
                    .as(kind.name())
                    .anyMatch(message -> message.contains(rule)));
  }
}
