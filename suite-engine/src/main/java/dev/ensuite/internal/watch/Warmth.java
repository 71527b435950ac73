package dev.ensuite.internal.watch;

import static dev.ensuite.internal.watch.Protocol.say;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toSet;

import dev.ensuite.internal.loader.Layer;
import dev.ensuite.internal.run.Keeper;
import dev.ensuite.internal.watch.Protocol.Level;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Decides between runs what is kept: the JVM, the servers, the application. Not thread-safe. */
final class Warmth {
  /** What libraries read once in a JVM, through whichever loader. */
  private static final Pattern READ_ONCE =
      Pattern.compile(
          "META-INF/services/.*|mockito-extensions/.*|(junit-platform|testcontainers)\\.properties"
              + "|(log4j2?|logback|logging|simplelogger|tinylog)(-test)?\\.\\w+");

  final Loaders loaders;
  final Keeper keeper;

  private final Layer libraries;
  private final Globals globals = new Globals();
  private final Applications applications;
  private final Leftovers leftovers;

  /** The classes of loaders that are no longer used, by name. */
  private final Set<String> retired = new HashSet<>();

  private @Nullable Build last;
  private @Nullable Layering layering;

  /** Why this JVM must run nothing more. */
  private Optional<String> spent = Optional.empty();

  /** Why the application has been stopped since the last run began. */
  private Optional<String> stopped = Optional.empty();

  Warmth(Layer libraries) {
    this.libraries = libraries;
    this.loaders = new Loaders(libraries);
    this.applications = new Applications(loaders, globals);
    this.keeper = new Keeper(applications::starting);
    this.leftovers = new Leftovers(libraries);
  }

  @Nullable Build lastBuild() {
    return last;
  }

  /** Ends what cannot serve this build, and sets up its loaders. Or returns why this JVM cannot. */
  Optional<String> prepare(Build build) throws Exception {
    Layering next = new Layering(build, loaders.learned);
    Set<String> resources = last == null ? Set.of() : build.resourcesChangedSince(last);
    spent =
        spent
            .or(() -> loaders.obstacle(Level.LIBRARIES, build, next))
            .or(
                () ->
                    resources.stream()
                        .filter(
                            name -> libraries.hasRead(name) || READ_ONCE.matcher(name).matches())
                        .map(name -> name + " has changed, which a library reads only once")
                        .findFirst());
    if (spent.isEmpty() && last != null) {
      endUnfit(
          loaders
              .obstacle(Level.APPLICATION, build, next)
              .or(() -> resources.stream().map(name -> name + " has changed").findFirst()));
    }
    if (spent.isPresent()) {
      return spent;
    }
    last = build;
    layering = next;
    applications.runOn(build);
    loaders.arrange(build, next);
    Optional<String> redescribed = loaders.redescribed();
    if (redescribed.isPresent()) {
      endUnfit(redescribed);
      loaders.arrange(build, next);
    }
    if (spent.isEmpty()) {
      stopped.ifPresent(reason -> say("the application starts again, as " + reason + "."));
      stopped = Optional.empty();
    }
    return spent;
  }

  /** Follows a run, during which the build has written these files. */
  void settle(Set<Path> written) throws Exception {
    loaders.learnFromRun();
    Set<String> tests = release(Level.TESTS);
    boolean hadOwnContexts = leftovers.closeSpringContexts();
    globals.restore();
    endUnfit(
        written.stream()
            .filter(file -> !isTestClass(file))
            .map(file -> file.getFileName() + " was written during the run")
            .findFirst()
            .or(
                () ->
                    Optional.of("a context outside the sandbox has been closed")
                        .filter(any -> hadOwnContexts)));
    if (spent.isEmpty() && applications.anyIsUp()) {
      spent = leftovers.thread(tests, false);
    }
    spent = spent.or(leftovers::growth);
  }

  private boolean isTestClass(Path file) {
    Layering places = layering;
    return last != null
        && places != null
        && last.classIn(file).filter(it -> places.of(it.name).level() == Level.TESTS).isPresent();
  }

  private void endUnfit(Optional<String> change) throws Exception {
    boolean wasUp = applications.anyIsUp();
    Optional<String> reason = change.or(keeper.applications::obstacle);
    if (reason.isEmpty() && wasUp) {
      reason = applications.changedField().map(this::keepsState);
    }
    if (reason.isPresent()) {
      keeper.applications.end();
    }
    // Only now, as what their migrations have left on a server was in order until then.
    Optional<String> ofServers = keeper.servers.obstacle();
    if (ofServers.isPresent()) {
      say("the servers are stopped, as " + ofServers.get() + ".");
      keeper.servers.end();
      reason = reason.or(() -> ofServers);
    }
    stopped = wasUp ? reason : stopped;
    if (!applications.anyIsUp() && loaders.has(Level.APPLICATION)) {
      release(Level.APPLICATION);
      applications.forget();
      globals.forget();
      globals.restore();
      Optional<String> left = leftovers.ofWholeRun(retired);
      spent = spent.or(() -> left).or(() -> applications.changedStatic().map(this::keepsState));
    }
  }

  private String keepsState(String field) {
    String type = field.substring(0, field.lastIndexOf('.'));
    String why = requireNonNull(layering).of(type).reason();
    return field
        + " has changed during the tests"
        + (why.isEmpty() ? "" : ", and its class " + why);
  }

  private Set<String> release(Level level) throws Exception {
    Collection<Class<?>> classes = loaders.retire(level);
    Leftovers.closeHeldBy(classes);
    Set<String> names = classes.stream().map(Class::getName).collect(toSet());
    retired.addAll(names);
    return names;
  }

  /** Has the next run get a new JVM. */
  void spend(String reason) {
    spent = spent.or(() -> Optional.of(reason));
  }
}
