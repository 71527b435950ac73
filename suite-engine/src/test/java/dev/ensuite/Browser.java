package dev.ensuite;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Opens a report in headless Chromium, and skips the test where that is not installed. */
final class Browser {
  private static final String TOOLS =
      """
      const text = selector => [...document.querySelectorAll(selector)].map(each => each.textContent).join('|');
      const press = key => document.activeElement.dispatchEvent(new KeyboardEvent('keydown', {key, bubbles: true}));
      const type = words => { byId('search').value = words; byId('search').dispatchEvent(new Event('input')); };
      """;

  private Browser() {}

  /** Runs the body of a function on the loaded page, and returns what it returns. */
  static String ask(Path folder, String script) throws IOException, InterruptedException {
    Optional<Path> chromium =
        Stream.of(System.getenv("PATH").split(File.pathSeparator))
            .map(dir -> Path.of(dir, "chromium"))
            .filter(Files::isExecutable)
            .findFirst();
    assumeTrue(chromium.isPresent(), "chromium is not on the PATH");
    Path scratch = Files.createTempDirectory(folder, "browser");
    Path page =
        Files.writeString(
            scratch.resolve("page.html"),
            Files.readString(folder.resolve("index.html"))
                + "<script>"
                + TOOLS
                + "let answer; try { answer = (() => {"
                + script
                + "})(); } catch (e) { answer = e; }document.documentElement.textContent ="
                + " 'ANSWER=' + encodeURIComponent(answer) + '=';</script>");
    List<String> command =
        new ArrayList<>(
            List.of(
                chromium.get().toString(),
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--host-resolver-rules=MAP * ~NOTFOUND",
                "--user-data-dir=" + scratch.resolve("profile"),
                "--dump-dom",
                page.toUri().toString()));
    if (System.getProperty("user.name").equals("root")) {
      command.add("--no-sandbox");
    }
    Path log = scratch.resolve("log");
    Jvm browser =
        new Jvm(
            new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start(),
            log);
    assertThat(browser.exitCode()).isZero();
    Matcher answer = Pattern.compile("ANSWER=([^=\\s]*)=").matcher(browser.output());
    assertThat(answer.find()).as(browser.output()).isTrue();
    return URLDecoder.decode(answer.group(1), UTF_8);
  }
}
