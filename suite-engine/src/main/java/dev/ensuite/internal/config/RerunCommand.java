package dev.ensuite.internal.config;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The command line, for a POSIX shell, that runs one suite, test or subtest alone. */
public final class RerunCommand {
  private RerunCommand() {}

  /** An IDE has no command, so there it is that of the module's build. */
  public static String of(String className, String scopePath) {
    // A star would be a wildcard, Maven expands ${...}, and its launcher may drop double quotes.
    String path = scopePath.replace("*", "\\*").replace("${", "$\\{").replace("\"", "\\u0022");
    String run = " -D" + Settings.RUN + "=" + quoted(path);
    return switch (Tool.running()) {
      case MAVEN -> maven(className) + run;
      case GRADLE -> gradle(className) + run;
      case CONSOLE -> console() + run + " " + quoted(className);
      case OTHER -> (isGradleModule() ? gradle(className) : maven(className)) + run;
    };
  }

  private static boolean isGradleModule() {
    return !Files.exists(Path.of("pom.xml"))
        && Stream.of("build.gradle", "build.gradle.kts").map(Path::of).anyMatch(Files::exists);
  }

  private static String maven(String className) {
    String name = className.substring(className.lastIndexOf('.') + 1);
    boolean failsafe =
        name.endsWith("IT") || name.endsWith("ITCase") || name.matches("IT[A-Z].*(?<!Tests?)");
    return "mvn " + (failsafe ? "verify -Dit.test=" : "test -Dtest=") + quoted(name);
  }

  private static String gradle(String className) {
    Path module = Path.of("").toAbsolutePath();
    String program =
        Stream.iterate(module, Objects::nonNull, Path::getParent)
            .map(folder -> folder.resolve("gradlew"))
            .filter(Files::isRegularFile)
            .map(wrapper -> module.relativize(wrapper).toString().replace('\\', '/'))
            .map(wrapper -> wrapper.startsWith("..") ? wrapper : "./" + wrapper)
            .findFirst()
            .orElse("gradle");
    // A worker's folder is named after its task.
    Matcher task =
        Pattern.compile("([^/\\\\]+)[/\\\\]work$")
            .matcher(System.getProperty("org.gradle.internal.worker.tmpdir", ""));
    return program
        + " "
        + (task.find() ? quoted(task.group(1)) : "test")
        + " --tests "
        + quoted(className);
  }

  private static String console() {
    String path = System.getProperty("java.class.path");
    return "java -cp "
        + (path.equals(System.getenv("CLASSPATH")) ? "\"$CLASSPATH\"" : quoted(path))
        + " dev.ensuite.Ensuite";
  }

  private static String quoted(String word) {
    return word.matches("[\\w./-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
  }
}
