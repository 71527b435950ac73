package example.consumers;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.nio.file.Path;
import java.text.Annotation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.stream.Stream;

/** The public API of the jars on the class path, as lines that an addition leaves in place. */
final class Api {
  // Their Javadoc says that users do not implement them, so they may gain methods.
  private static final Set<String> FOR_CALLING =
      Set.of(
          "TestScope",
          "TestGroup",
          "HelperScope",
          "ServedContainer",
          "TestStats",
          "SuiteStats",
          "RunStats",
          "HookTime",
          "CapturedOutput",
          "Letter",
          "Attachment",
          "Snapshot");

  private Api() {}

  static List<Path> jars() {
    return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
        .map(Path::of)
        .filter(jar -> jar.getFileName().toString().matches("suite-.*\\.jar"))
        .toList();
  }

  static SortedSet<String> lines() throws IOException, ClassNotFoundException {
    SortedSet<String> lines = new TreeSet<>();
    for (Path path : jars()) {
      try (JarFile jar = new JarFile(path.toFile())) {
        lines.add(
            "module " + jar.getManifest().getMainAttributes().getValue("Automatic-Module-Name"));
        for (String name : jar.stream().map(JarEntry::getName).toList()) {
          if (name.equals("META-INF/ensuite/settings")) {
            new String(jar.getInputStream(jar.getEntry(name)).readAllBytes(), UTF_8)
                .lines()
                .forEach(key -> lines.add("setting " + key));
          } else if (name.endsWith(".class") && !name.contains("/internal/")) {
            Class<?> type =
                Class.forName(
                    name.replace(".class", "").replace('/', '.'),
                    false,
                    Api.class.getClassLoader());
            lines.addAll(isVisible(type) ? of(type) : List.of());
          }
        }
      }
    }
    return lines;
  }

  private static boolean isVisible(Class<?> type) {
    return type == null
        || (Modifier.isPublic(type.getModifiers()) && isVisible(type.getEnclosingClass()));
  }

  static List<String> of(Class<?> type) {
    List<String> facts = new ArrayList<>(List.of(type.toGenericString()));
    Stream.concat(
            Stream.ofNullable(type.getGenericSuperclass()), Stream.of(type.getGenericInterfaces()))
        .filter(above -> above != Object.class)
        .map(Type::getTypeName)
        .forEach(above -> facts.add("is a " + above));
    Stream.of(type.getDeclaredConstructors())
        .filter(Api::isOffered)
        .forEach(constructor -> facts.add(constructor.toGenericString()));
    Stream.of(type.getDeclaredFields())
        .filter(Api::isOffered)
        .forEach(field -> facts.add(field.toGenericString()));
    Stream.of(type.getDeclaredMethods())
        .filter(Api::isOffered)
        .forEach(
            method ->
                facts.add(
                    method.toGenericString().replace("synchronized ", "")
                        + (method.getDefaultValue() == null
                            ? ""
                            : " default "
                                + Arrays.deepToString(new Object[] {method.getDefaultValue()}))));
    if (type.isAnnotation()) {
      Stream.of(type.getDeclaredAnnotations())
          .filter(annotation -> !annotation.toString().contains(".internal."))
          .forEach(annotation -> facts.add("has " + annotation));
    }
    // One more method to implement, or element to give, is a break.
    if (Modifier.isAbstract(type.getModifiers())
        && !FOR_CALLING.contains(type.getSimpleName())
        && (type.isInterface()
            || Stream.of(type.getDeclaredConstructors()).anyMatch(Api::isOffered))) {
      facts.add(
          "requires "
              + Stream.of(type.getMethods())
                  .filter(
                      method ->
                          Modifier.isAbstract(method.getModifiers())
                              && method.getDefaultValue() == null
                              && method.getDeclaringClass() != Annotation.class)
                  .map(Method::getName)
                  .sorted()
                  .toList());
    }
    return facts.stream()
        .map(
            fact ->
                type.getName()
                    + ": "
                    + fact.replace(type.getName() + ".", "")
                        .replaceAll("\\bjava\\.lang\\.(?=[A-Z])|^public ", ""))
        .toList();
  }

  private static boolean isOffered(Member member) {
    return !member.isSynthetic()
        && (member.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED)) != 0;
  }
}
