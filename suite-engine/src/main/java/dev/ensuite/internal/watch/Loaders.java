package dev.ensuite.internal.watch;

import static java.util.Objects.requireNonNull;

import dev.ensuite.internal.loader.Layer;
import dev.ensuite.internal.watch.Protocol.Level;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The three class loaders of a run. Any of them gives any class, as a cold JVM's one loader would.
 * One that has given out a class from above is not used again, and that class is then placed lower.
 */
final class Loaders {
  /** One loader, and what has been got from it. It serves runs until its classes change. */
  private static final class Stage {
    final Layer layer;
    final Set<String> asked = ConcurrentHashMap.newKeySet();
    final Map<String, Class<?>> defined = new ConcurrentHashMap<>();

    /** Test classes whose annotations a starting application has read. */
    final Map<String, Class<?>> described = new ConcurrentHashMap<>();

    /** Test classes that others have asked for, as a logger does for a stack trace. */
    final Set<String> shown = ConcurrentHashMap.newKeySet();

    Stage(Layer layer) {
      this.layer = layer;
    }
  }

  /** A build, and the loaders that its classes have. */
  private record Arrangement(Build build, Layering layering, Map<Level, Stage> stages) {}

  final Map<String, Level> learned = new ConcurrentHashMap<>();

  /** The thread that is starting an application. */
  volatile @Nullable Thread starter;

  private final Map<Level, Stage> stages = new EnumMap<>(Level.class);
  private volatile @Nullable Arrangement current;
  private volatile @Nullable String strayLoad;

  Loaders(Layer libraries) {
    stages.put(Level.LIBRARIES, new Stage(libraries));
  }

  /** Returns why a loader cannot serve this build, if it cannot. */
  Optional<String> obstacle(Level level, Build build, Layering layering) {
    Arrangement last = current;
    Stage stage = stages.get(level);
    if (last == null || stage == null) {
      return Optional.empty();
    }
    Set<String> names = new TreeSet<>(build.classes.keySet());
    names.addAll(last.build.classes.keySet());
    Optional<String> moved = Optional.empty();
    for (String name : names) {
      Compiled now = build.classes.get(name);
      Compiled then = last.build.classes.get(name);
      Layering.Place place = (now == null ? last.layering : layering).of(name);
      Level was = then == null ? place.level() : last.layering.of(name).level();
      boolean matters =
          stage.asked.contains(name)
              || (level == Level.LIBRARIES
                  ? stage.layer.has(name)
                  : was != Level.TESTS || place.level() != Level.TESTS);
      if (!matters) {
        continue;
      }
      if (now == null || then == null || !Arrays.equals(now.file.bytes(), then.file.bytes())) {
        return Optional.of(
            name
                + (now == null ? " is gone" : then == null ? " is new" : " has changed")
                + (place.reason().isEmpty() ? "" : ", and it " + place.reason()));
      } else if (was != place.level() && moved.isEmpty()) {
        moved = Optional.of(name + " " + (place.reason().isEmpty() ? "has moved" : place.reason()));
      }
    }
    return moved;
  }

  /** Sets up the loaders for a run. The tests' is always new. */
  void arrange(Build build, Layering layering) {
    Layer below = stage(Level.LIBRARIES).layer;
    for (Level level : List.of(Level.APPLICATION, Level.TESTS)) {
      if (level == Level.TESTS || !stages.containsKey(level)) {
        stages.put(level, new Stage(new Layer(below, build.folders)));
      }
      below = stage(level).layer;
    }
    Arrangement next = new Arrangement(build, layering, Map.copyOf(stages));
    current = next;
    strayLoad = null;
    stages.forEach((level, stage) -> stage.layer.askFirst(name -> find(next, level, name)));
    // The threads of libraries have the loader of whoever started them.
    for (Thread thread : Thread.getAllStackTraces().keySet()) {
      if (thread.getContextClassLoader() instanceof Layer old && old.getParent() instanceof Layer) {
        thread.setContextClassLoader(application());
      }
    }
  }

  @SuppressWarnings("ReferenceEquality") // an arrangement is of one run
  private @Nullable Class<?> find(Arrangement in, Level level, String name) {
    Stage asker = requireNonNull(in.stages.get(level));
    Compiled type = in.build.classes.get(name);
    if (type == null) {
      asker.asked.add(name);
      return null;
    }
    Level home = in.layering.of(name).level();
    Stage definer = requireNonNull(in.stages.get(home));
    Class<?> found = definer.layer.define(name, type.file.bytes(), type.folder);
    definer.defined.put(name, found);
    if (in != current) {
      strayLoad = name;
    } else if (home.compareTo(level) <= 0) {
      asker.asked.add(name);
    } else if (level == Level.LIBRARIES || !isInTest(name, in.build)) {
      learn(asker, level, name);
    } else if (Thread.currentThread() == starter) {
      asker.described.put(name, found);
    } else {
      asker.shown.add(name);
    }
    return found;
  }

  private void learn(Stage asker, Level level, String name) {
    asker.asked.add(name);
    learned.merge(name, level, (a, b) -> a.compareTo(b) < 0 ? a : b);
  }

  /** Follows a run. The JVM binds a name to a loader for good if Class.forName has asked. */
  void learnFromRun() {
    Stage stage = stage(Level.APPLICATION);
    stage.shown.stream()
        .filter(name -> stage.layer.has(name) && !stage.described.containsKey(name))
        .forEach(name -> learn(stage, Level.APPLICATION, name));
    stage.shown.clear();
  }

  private static boolean isInTest(String name, Build build) {
    return Stream.iterate(
            build.classes.get(name.split("\\$", 2)[0]),
            Objects::nonNull,
            at -> build.classes.get(Compiled.dotted(at.file.supertypes.get(0))))
        .flatMap(at -> at.mentioned.stream())
        .anyMatch(it -> it.matches("(org\\.junit|dev\\.ensuite)\\.(.*\\.)?(\\w*Test\\w*|Nested)"));
  }

  /**
   * Returns a test class that the application's loader knows with other annotations than it has
   * now. Call it after {@link #arrange}.
   */
  Optional<String> redescribed() {
    for (Class<?> old : stage(Level.APPLICATION).described.values()) {
      try {
        if (!head(old).equals(head(tests().loadClass(old.getName())))) {
          return Optional.of("the annotations of " + old.getName() + " have changed");
        }
      } catch (ClassNotFoundException | LinkageError gone) {
        // Nobody asks for it now. If it comes back, it is compared then.
      }
    }
    return Optional.empty();
  }

  private static List<Object> head(Class<?> type) {
    List<Object> head = new ArrayList<>(List.of(type.getName(), List.of(type.getAnnotations())));
    Stream.concat(
            Stream.of(type.getSuperclass(), type.getEnclosingClass()),
            Stream.of(type.getInterfaces()))
        .filter(around -> around != null && around.getClassLoader() != null)
        .forEach(around -> head.add(head(around)));
    return head;
  }

  /** Returns a class that code of an earlier run has loaded during this one. */
  Optional<String> strayLoad() {
    return Optional.ofNullable(strayLoad);
  }

  /** Has the next run get a new loader, and returns the classes of the old one. */
  Collection<Class<?>> retire(Level level) {
    Stage old = stages.remove(level);
    return old == null ? List.of() : old.defined.values();
  }

  boolean has(Level level) {
    return stages.containsKey(level);
  }

  Collection<Class<?>> defined(Level level) {
    Stage stage = stages.get(level);
    return stage == null ? List.of() : stage.defined.values();
  }

  private Stage stage(Level level) {
    return requireNonNull(stages.get(level));
  }

  Layer application() {
    return stage(Level.APPLICATION).layer;
  }

  Layer tests() {
    return stage(Level.TESTS).layer;
  }
}
