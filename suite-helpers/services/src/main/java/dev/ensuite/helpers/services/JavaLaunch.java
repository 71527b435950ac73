package dev.ensuite.helpers.services;

import dev.ensuite.helpers.services.internal.Resources;
import java.io.File;
import java.lang.management.ManagementFactory;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** How to start a JVM like this one. */
final class JavaLaunch {
  private JavaLaunch() {}

  static List<String> command(Class<?> mainClass) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    // JaCoCo appends to its file under a lock, so two JVMs can share it. A debugger's port cannot
    // be.
    ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
        .filter(argument -> argument.startsWith("-javaagent:") && argument.contains("jacoco"))
        .map(argument -> argument.replace("append=false", "append=true"))
        .forEach(command::add);
    command.add(mainClass.getName());
    return command;
  }

  /** With Surefire's forkCount=0 the tests' classes are only in their loader. */
  static String classPath(Class<?> mainClass) {
    List<String> entries = new ArrayList<>();
    for (ClassLoader loader = mainClass.getClassLoader();
        loader != null;
        loader = loader.getParent()) {
      if (loader instanceof URLClassLoader urls) {
        Stream.of(urls.getURLs())
            .filter(url -> url.getProtocol().equals("file"))
            .forEach(url -> entries.add(Resources.path(url).toString()));
      }
    }
    for (String property : List.of("jdk.module.path", "java.class.path")) {
      Pattern.compile(File.pathSeparator)
          .splitAsStream(System.getProperty(property, ""))
          .filter(entry -> !entry.isEmpty())
          .forEach(entry -> entries.add(Path.of(entry).toAbsolutePath().toString()));
    }
    return String.join(File.pathSeparator, entries);
  }
}
