package dev.ensuite.internal.subtest;

import dev.ensuite.internal.config.NamePattern;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Which subtests to run at and below one level of a test. Safe on any thread. */
public final class Selection {
  public static final Selection ALL = new Selection(null, 0, null, null);

  private static final int MAX_NAMES_LISTED = 50;

  // Null stands for every subtest.
  private final @Nullable List<Wanted> anyOf;
  private final int depth;
  private final @Nullable Selection alsoRequired;
  private final @Nullable Predicate<String> alsoAllowed;

  private Selection(
      @Nullable List<Wanted> anyOf,
      int depth,
      @Nullable Selection alsoRequired,
      @Nullable Predicate<String> alsoAllowed) {
    this.anyOf = anyOf;
    this.depth = depth;
    this.alsoRequired = alsoRequired;
    this.alsoAllowed = alsoAllowed;
  }

  /**
   * Selects the subtests at the ends of these paths, with all that lies below them.
   *
   * @param mustMatch whether a path that meets nothing is a failure
   */
  public static Selection of(List<List<NamePattern>> paths, boolean mustMatch) {
    for (List<NamePattern> path : paths) {
      if (path.isEmpty()) {
        return ALL;
      }
    }
    return new Selection(
        paths.stream().map(path -> new Wanted(path, mustMatch)).toList(), 0, null, null);
  }

  /** Narrows this selection to what the other selects too. */
  public Selection and(Selection other) {
    return other == ALL ? this : new Selection(anyOf, depth, other, alsoAllowed);
  }

  /** Widens this selection to subtests with a matching path, whatever their names. */
  public Selection or(Predicate<String> path) {
    return new Selection(anyOf, depth, alsoRequired, path);
  }

  /** Returns the selection below a subtest, or null if the subtest is not to run. */
  @Nullable Selection subtest(String name, String path, boolean isGroup) {
    if (anyOf == null && alsoRequired == null) {
      return ALL;
    }
    Selection required = alsoRequired == null ? null : alsoRequired.subtest(name, path, isGroup);
    List<Wanted> deeper = new ArrayList<>();
    boolean whole = anyOf == null;
    for (Wanted wanted : anyOf == null ? List.<Wanted>of() : anyOf) {
      boolean last = depth == wanted.levels.size() - 1;
      boolean matches = wanted.levels.get(depth).matches(name) && (last || isGroup);
      wanted.note(path, matches && last);
      whole |= matches && last;
      if (matches && !last) {
        deeper.add(wanted);
      }
    }
    whole |= deeper.isEmpty() && alsoAllowed != null && alsoAllowed.test(path);
    if ((!whole && deeper.isEmpty()) || (alsoRequired != null && required == null)) {
      return null;
    }
    if (whole) {
      deeper.forEach(wanted -> wanted.note(path, true));
    }
    return new Selection(whole ? null : deeper, depth + 1, required, alsoAllowed);
  }

  /** After the test: says what was asked for and never met, if anything. */
  Optional<String> unmet(String testPath) {
    for (Wanted wanted : anyOf == null ? List.<Wanted>of() : anyOf) {
      Optional<String> complaint = wanted.unmet(testPath);
      if (complaint.isPresent()) {
        return complaint;
      }
    }
    return alsoRequired == null ? Optional.empty() : alsoRequired.unmet(testPath);
  }

  private static final class Wanted {
    final List<NamePattern> levels;
    // Guarded by this.
    private final List<String> met = new ArrayList<>();
    private int metCount;
    private boolean satisfied;

    Wanted(List<NamePattern> levels, boolean mustMatch) {
      this.levels = levels;
      this.satisfied = !mustMatch;
    }

    synchronized void note(String path, boolean matched) {
      satisfied |= matched;
      if (metCount++ < MAX_NAMES_LISTED) {
        met.add(path);
      }
    }

    synchronized Optional<String> unmet(String testPath) {
      if (satisfied) {
        return Optional.empty();
      }
      String wanted = levels.stream().map(String::valueOf).collect(Collectors.joining("/"));
      List<String> names = met.stream().map(path -> path.substring(testPath.length() + 1)).toList();
      String more = metCount > names.size() ? " and " + (metCount - names.size()) + " more" : "";
      return Optional.of(
          testPath
              + " has no subtest '"
              + wanted
              + "', which was selected. Subtests met: "
              + names
              + more
              + ".");
    }
  }
}
