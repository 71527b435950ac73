package dev.ensuite.internal.watch;

import static dev.ensuite.internal.watch.Compiled.dotted;
import static dev.ensuite.internal.watch.Compiled.packageOf;

import dev.ensuite.internal.classes.ClassFile.Member;
import dev.ensuite.internal.classes.ClassFile.Use;
import dev.ensuite.internal.watch.Protocol.Level;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Decides which loader defines each class. A class is as high as it can be: never above one that
 * uses it, and beside any with which it shares package access, since the JVM allows that only
 * within one loader.
 */
final class Layering {
  /** What a scan for components takes no interest in. */
  private static final Pattern HARMLESS =
      Pattern.compile(
          "(java\\.(lang|util|io)|junit|org\\.(junit|mockito|assertj|hamcrest|jspecify|jetbrains)"
              + "|dev\\.ensuite|kotlin|lombok|org\\.testcontainers\\.junit)\\..*"
              + "|(?!.*(TestConfiguration|TestComponent))org\\.springframework\\.(.*\\.)?test\\..*"
              + "|.*\\.Transactional|org\\.springframework\\.context\\.annotation\\.Import");

  /** A scan loads each annotation that it meets, and settings name the others. */
  private static final Pattern LOADED_BY_NAME =
      Pattern.compile("java/lang/annotation/Annotation|org/junit/.*(Orderer|Generator|Strategy)");

  /** A place, and what has put the class there, as in "is not a test". */
  record Place(Level level, String reason) {}

  private final Build build;
  private final Map<String, Place> places = new HashMap<>();

  /** For each class, those that cannot be above it. */
  private final Map<String, Set<String>> needs = new HashMap<>();

  Layering(Build build, Map<String, Level> learned) {
    this.build = build;
    build.classes.values().forEach(this::link);
    // A Platform suite finds its classes by name.
    boolean flat =
        build.classes.values().stream()
            .anyMatch(type -> type.mentioned.contains("org.junit.platform.suite.api.Suite"));
    for (Compiled type : build.classes.values()) {
      (flat ? Optional.of("may be part of a Platform suite") : matterToApplication(type))
          .ifPresent(reason -> lower(type.name, Level.APPLICATION, reason));
    }
    for (Compiled type : build.classes.values()) {
      type.spelt.forEach(name -> lower(name, Level.APPLICATION, "is named in " + type.name));
      if (sharesPackageWithJar(type)) {
        lower(type.name, Level.LIBRARIES, "shares a package with a jar");
      }
    }
    build.listedForTests().forEach(name -> lower(name, Level.LIBRARIES, "is listed in META-INF"));
    learned.forEach((name, level) -> lower(name, level, "is loaded by name"));
  }

  Place of(String name) {
    return places.getOrDefault(name, new Place(Level.TESTS, ""));
  }

  private void link(Compiled type) {
    for (String name : type.mentioned) {
      Compiled other = build.classes.get(name);
      if (other != null) {
        need(type, other);
        if (topOf(name).equals(topOf(type.name))
            || (type.linked.contains(name) && !Modifier.isPublic(other.file.access))) {
          need(other, type);
        }
      }
    }
    Stream<Use> overriding =
        type.file.members.stream()
            .filter(member -> !member.name().startsWith("<"))
            .map(member -> new Use(type.file.supertypes.get(0), member.name(), member.type()));
    Stream.concat(type.uses.stream(), overriding)
        .flatMap(use -> withHidden(use.owner(), use))
        .filter(owner -> packageOf(owner.name).equals(packageOf(type.name)))
        .forEach(owner -> need(owner, type));
  }

  private static String topOf(String name) {
    return name.split("\\$", 2)[0];
  }

  /** Returns the class that declares the member, if it does so as less than public. */
  private Stream<Compiled> withHidden(String owner, Use use) {
    Compiled type = build.classes.get(dotted(owner));
    if (type == null) {
      return Stream.empty();
    }
    for (Member member : type.file.members) {
      if (member.name().equals(use.name()) && member.type().equals(use.type())) {
        return Modifier.isPublic(member.access()) ? Stream.empty() : Stream.of(type);
      }
    }
    return withHidden(type.file.supertypes.get(0), use);
  }

  private void need(Compiled user, Compiled used) {
    needs.computeIfAbsent(user.name, any -> new HashSet<>()).add(used.name);
  }

  private boolean sharesPackageWithJar(Compiled type) {
    return type.uses.stream()
        .map(use -> dotted(use.owner()))
        .anyMatch(
            name ->
                packageOf(name).equals(packageOf(type.name))
                    && !build.classes.containsKey(name)
                    && build.isInJar(name));
  }

  private Optional<String> matterToApplication(Compiled type) {
    if (!build.isAmongTests(type)) {
      return Optional.of("");
    } else if (type.calls("java/lang/System", "setProperty")
        || type.mentioned.stream()
            .anyMatch(name -> name.matches(".*\\.(DynamicPropertySource|TestBean)"))) {
      return Optional.of("gives the application properties or beans");
    } else if (type.mentioned.stream().anyMatch(name -> name.startsWith("org.testcontainers."))) {
      return Optional.of("declares containers");
    } else if (type.file.supertypes.stream().anyMatch(LOADED_BY_NAME.asMatchPredicate())) {
      return Optional.of("is loaded by name");
    }
    return type.file.isLocal || isHarmless(type.name, new HashSet<>())
        ? Optional.empty()
        : Optional.of("may be a part of the application");
  }

  private boolean isHarmless(String name, Set<String> seen) {
    Compiled type = build.classes.get(name);
    if (type == null) {
      return HARMLESS.matcher(name).matches();
    }
    return !seen.add(name)
        || (build.isAmongTests(type)
            && Stream.of(type.file.supertypes, type.file.annotations)
                .flatMap(List::stream)
                .allMatch(above -> isHarmless(dotted(above), seen)));
  }

  private void lower(String first, Level level, String reason) {
    Deque<String> open = new ArrayDeque<>();
    if (build.classes.containsKey(first) && of(first).level.compareTo(level) > 0) {
      places.put(first, new Place(level, reason));
      open.add(first);
    }
    while (!open.isEmpty()) {
      String user = open.poll();
      for (String name : needs.getOrDefault(user, Set.of())) {
        Compiled type = build.classes.get(name);
        if (type != null && of(name).level.compareTo(level) > 0) {
          String why = build.isAmongTests(type) ? "needs the same class loader as " + user : "";
          places.put(name, new Place(level, why));
          open.add(name);
        }
      }
    }
  }
}
