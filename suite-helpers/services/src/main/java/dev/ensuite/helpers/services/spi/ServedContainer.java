package dev.ensuite.helpers.services.spi;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ensuite.TestScope;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.function.Function;
import java.util.zip.GZIPInputStream;

/** A declared container, as an {@link ImageServer} gets it. Users do not implement it. */
public interface ServedContainer {
  /**
   * Returns the scope for the server's processes and files, which ends when the container stops.
   */
  TestScope scope();

  /** Returns the {@link DeclaredContainer#id} that it will have. */
  String id();

  /** Returns what {@link ImageServer#serves} was asked. */
  String repository();

  /** Returns the image's tag, as in {@code 18-alpine}. */
  String tag();

  /** Takes these variables, and returns the first that is set and not empty. */
  Optional<String> takeVariable(String... names);

  /** Takes each variable whose name starts so. */
  Map<String, String> takeVariables(String prefix);

  /** Takes the entrypoint, if one is declared, and the command, as one list. */
  List<String> takeCommand();

  /**
   * Takes the file at a path, or those below it, whether copied or mounted. The keys are full
   * paths.
   */
  SortedMap<String, byte[]> takeFiles(String path);

  /** Accepts a file that is copied to this path after the start. */
  void expectFile(String path);

  /**
   * Says which port on 127.0.0.1 stands for one of the container's. Every exposed port needs one.
   */
  void listen(int port, int localPort);

  /**
   * Gives a port that has no counterpart here, such as a web console's, an HTTP answer that says
   * what to use instead. The status is 200 for {@code /} and for checks of health, and else 501.
   */
  default void explain(int port, String advice) throws IOException {
    listen(port, scope().manage(new Signpost(advice)).port());
  }

  /** Adds a line to the container's output, for which a wait strategy may look. */
  void log(String line);

  /**
   * Answers commands that are run in the container. Any other is an error that names it.
   *
   * @param answer gets the arguments, and returns the output
   */
  void onCommand(String program, Function<List<String>, String> answer);

  /**
   * Warns, once in a JVM, that the server is not what the image has.
   *
   * @param server as in "PostgreSQL 18"
   * @param remedy a sentence with the dependency or setting that would match
   */
  void differs(String server, String remedy);

  /** Returns the error for something that cannot be honoured, as in "the option --ssl". */
  RuntimeException refusal(String what);

  /** Returns whether the tag names another version than this, in as many of its first numbers. */
  default boolean isOtherVersionThan(String version, int numbers) {
    List<String> named =
        List.of(tag().replaceFirst("^(?:.*?pg|v)?(\\d+(\\.\\d+)*)?.*", "$1").split("\\.", -1));
    int compared = Math.min(numbers, named.size());
    return !named.get(0).isEmpty()
        && !named
            .subList(0, compared)
            .equals(List.of(version.split("\\D", -1)).subList(0, compared));
  }

  /**
   * Takes the scripts that the image's entrypoint runs, in their order. Any other file there is
   * refused.
   */
  default List<SqlScript> takeInitScripts() throws IOException {
    List<SqlScript> scripts = new ArrayList<>();
    String folder = "/docker-entrypoint-initdb.d";
    for (Map.Entry<String, byte[]> file : takeFiles(folder).entrySet()) {
      String name = file.getKey();
      if (name.matches(folder + "/[^/]*\\.(sh|sql\\.(xz|zst|bz2))")) {
        throw refusal("the entrypoint file " + name + ", since only .sql and .sql.gz can be run");
      }
      // The entrypoint passes over other files, which a script could read only on the server.
      if (name.matches(folder + "/[^/]*\\.sql(\\.gz)?")) {
        try (InputStream bytes = new ByteArrayInputStream(file.getValue());
            InputStream in = name.endsWith(".gz") ? new GZIPInputStream(bytes) : bytes) {
          scripts.add(new SqlScript(name, text(name, in.readAllBytes())));
        } catch (IOException e) {
          throw new IOException("The entrypoint file " + name + " cannot be unpacked:  " + e, e);
        }
      }
    }
    return scripts;
  }

  /** Reads a taken file as UTF-8, without a byte-order mark. Any other encoding is refused. */
  default String text(String path, byte[] file) {
    try {
      String text = UTF_8.newDecoder().decode(ByteBuffer.wrap(file)).toString();
      if (text.indexOf('\0') < 0) {
        return text.replaceFirst("^\\uFEFF", "");
      }
    } catch (CharacterCodingException e) { // It is refused below.
    }
    throw refusal("the file " + path + ", which is not UTF-8 text");
  }
}
