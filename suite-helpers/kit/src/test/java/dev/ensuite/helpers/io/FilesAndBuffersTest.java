package dev.ensuite.helpers.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ensuite.Ensuite;
import dev.ensuite.Outcome;
import dev.ensuite.Test;
import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.kit.Dry;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

class FilesAndBuffersTest {
  public record Price(String sku, LocalDate since) {}

  @Test
  void buffersAreCheckedByName() {
    assertThat(
            Dry.failures(
                t -> {
                  TestBuffer errors = TestBuffer.mustStayEmpty(t, "errors");
                  errors.printer().print("oops");
                  errors.reset();
                }))
        .containsExactly("The buffer 'errors' must stay empty, but got \"oops\"");
    assertThat(Dry.failures(t -> TestBuffer.mustBeWritten(t, "log")))
        .containsExactly("The buffer 'log' was never written to");
    assertThat(
            Dry.failures(
                t -> {
                  TestBuffer log = TestBuffer.mustBeRead(t, "log");
                  log.text();
                  log.write(1);
                }))
        .singleElement()
        .asString()
        .contains("'log'", "never looked at");
  }

  @Test
  void aBufferTakesWritesFromManyThreads(TestScope t) {
    TestBuffer buffer = TestBuffer.mustBeRead(t, "all");
    IntStream.range(0, 20_000).parallel().forEach(buffer::write);
    assertThat(buffer.bytes()).hasSize(20_000);
  }

  @Test
  void filesAreMadeChangedAndHashed(TestScope t) throws Exception {
    Path file = TestFiles.create(t, "a/b.txt", "a$é");
    TestFiles.replace(file, "$é", "bc");
    assertThat(TestFiles.md5(file)).isEqualTo("900150983cd24fb0d6963f7d28e17f72");
    assertThat(TestFiles.sha1(file)).isEqualTo("a9993e364706816aba3e25717850c26c9cd0d89d");
    assertThat(TestFiles.sha256(file))
        .isEqualTo("ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");
    SeekableByteChannel channel = t.manage(Files.newByteChannel(file)).position(2);
    assertThat(TestFiles.readAll(channel)).asString().isEqualTo("abc");
    assertThat(channel.position()).isEqualTo(2);
    assertThatThrownBy(() -> TestFiles.replace(file, "x", "y"))
        .hasMessageContaining("does not contain");
    assertThatThrownBy(() -> TestFiles.create(t, "../out", ""))
        .hasMessageContaining("inside the test's folder");
  }

  @Test
  void valuesGoToAndFromJsonAndXmlWithoutEntities(TestScope t) throws Exception {
    Price price = new Price("<tea>", LocalDate.of(2030, 1, 2));
    assertThat(TestFiles.readJson(TestFiles.createJson(t, "p.json", price), Price.class))
        .isEqualTo(price);
    assertThat(TestFiles.readXml(TestFiles.createXml(t, "p.xml", price), Price.class))
        .isEqualTo(price);
    URI other = TestFiles.create(t, "other.txt", "private").toUri();
    Path entity =
        TestFiles.create(
            t, "e.xml", "<!DOCTYPE p [<!ENTITY e SYSTEM '" + other + "'>]><p><sku>&e;</sku></p>");
    assertThatThrownBy(() -> TestFiles.readXml(entity, Price.class))
        .hasMessageContaining("e.xml")
        .hasMessageNotContaining("private");
  }

  static class Naming {
    static final List<String> NAMES = new ArrayList<>();

    @Test
    void draws(TestScope t) {
      NAMES.add(TestFiles.randomName(t) + " " + TestFiles.randomName(t));
    }
  }

  @Test
  void randomNamesFollowFromTheSeed() {
    List.of("1", "1", "2")
        .forEach(seed -> Ensuite.run(Map.of("ensuite.kit.seed", seed), Naming.class));
    assertThat(Naming.NAMES.get(0))
        .matches("([a-z]{12}) (?!\\1)[a-z]{12}")
        .isEqualTo(Naming.NAMES.get(1))
        .isNotEqualTo(Naming.NAMES.get(2));
  }

  @Test
  void aTestIsSkippedUnlessItsServerAnswers(TestScope t) throws Exception {
    InetAddress loopback = InetAddress.getByName("127.0.0.1");
    int listening = t.manage(new ServerSocket(0, 1, loopback)).getLocalPort();
    Socket refusing = t.manage(new Socket());
    refusing.bind(new InetSocketAddress(loopback, 0));
    assertThat(
            Ensuite.dryRun(s -> Network.skipUnlessReachable(s, "127.0.0.1", listening)).outcome())
        .isEqualTo(Outcome.PASSED);
    assertThat(
            Ensuite.dryRun(
                    s -> Network.skipUnlessReachable(s, "127.0.0.1", refusing.getLocalPort()))
                .skipReason())
        .get()
        .asString()
        .contains("does not answer");
  }

  @Test
  void theEnvironmentIsRestoredAndRefusedInParallel(TestGroup t) {
    Map<String, String> before = Map.copyOf(System.getenv());
    t.group(
        "outer",
        g -> {
          Env.set(g, "KIT_A", "1");
          g.run(
              "inner",
              s -> {
                Env.set(s, "KIT_B", "2");
                Env.unset(s, "PATH");
                assertThat(
                        s.async(
                                () ->
                                    System.getenv("KIT_A")
                                        + System.getenv("KIT_B")
                                        + System.getenv("PATH"))
                            .get())
                    .isEqualTo("12null");
                ProcessBuilder child = new ProcessBuilder("/bin/sh", "-c", "echo $KIT_A$KIT_B");
                child.environment();
                assertThat(child.start().getInputStream()).hasContent("12");
              });
          assertThat(System.getenv()).containsKeys("KIT_A", "PATH").doesNotContainKey("KIT_B");
        });
    assertThat(System.getenv()).isEqualTo(before);
    assertThat(Dry.groupFailures(g -> g.parallel("p", s -> Env.set(s, "KIT_A", "1"))))
        .singleElement()
        .asString()
        .contains("other tests may be running");
  }
}
