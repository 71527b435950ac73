package dev.ensuite.internal.wiring;

import static java.util.Objects.requireNonNull;

import dev.ensuite.BringsHelper;
import dev.ensuite.FieldHost;
import dev.ensuite.FieldOwner;
import dev.ensuite.Helper;
import dev.ensuite.internal.config.Mistake;
import dev.ensuite.internal.config.Warnings;
import dev.ensuite.internal.suite.BroughtHelpers;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One walk over helper fields. It gives the helpers that still have to start, in order. */
public final class Wiring {
  /** {@code name} is the field's, with an index for an element. */
  private record Held(HelperField field, String name, Helper helper) {}

  private record Visit(Helper helper, String label) {}

  /** A helper that may fill another's null field. */
  private record Candidate(String field, Helper helper, boolean shared) {
    boolean isElement() {
      return field.endsWith("]");
    }
  }

  private final SharedHelpers run;
  private final List<Candidate> candidates = new ArrayList<>();
  private final List<Helper> created = new ArrayList<>();
  private final Set<Helper> done = Collections.newSetFromMap(new IdentityHashMap<>());
  private final List<Visit> trail = new ArrayList<>();
  private final List<Helper> running = new ArrayList<>();
  private final List<Wired> order = new ArrayList<>();

  /** Helpers that are already active fill null fields, and are not repeated. */
  private Wiring(List<Wired> active, SharedHelpers run) {
    this.run = run;
    for (Wired wired : active) {
      done.add(wired.helper());
      running.add(wired.helper());
      candidates.add(new Candidate(wired.field(), wired.helper(), wired.shared()));
    }
  }

  /** Gives another instance of a wired class the same helpers. */
  public static void handOver(Object wired, Object other) {
    for (HelperField field : HelperField.of(wired.getClass())) {
      Object value = field.isStatic() ? null : field.get(wired);
      if (value != null
          && value != wired
          && (value instanceof Helper || !field.elements(value).isEmpty())) {
        field.replace(other, requireNonNull(field.stored(wired)));
      }
    }
  }

  /** Wires a suite's fields. The suite itself comes last, if it has hooks. */
  public static List<Wired> ofSuite(Object suite, List<Wired> active, SharedHelpers run) {
    Wiring wiring = new Wiring(active, run);
    String label = suite.getClass().getSimpleName();
    if (suite instanceof Helper self) {
      wiring.trail.add(new Visit(self, label));
    }
    wiring.visitFields(suite, suite.getClass(), HelperField.of(suite.getClass()));
    if (suite instanceof Helper self) {
      wiring.order.add(new Wired(self, label, "", false, List.of()));
    }
    return wiring.order;
  }

  /** Whether an instance of the class is a helper, or holds one. */
  public static boolean needsInstance(Class<?> suite) {
    return Helper.class.isAssignableFrom(suite)
        || HelperField.of(suite).stream()
            .anyMatch(
                field ->
                    !field.isStatic()
                        && (field.helperTyped()
                            || field.markedShared()
                            || Containers.namesHelpers(field.field().getGenericType())));
  }

  /** Wires the static fields of a suite that has no instance yet. */
  public static List<Wired> ofStatics(Class<?> suite, List<Wired> active, SharedHelpers run) {
    Wiring wiring = new Wiring(active, run);
    wiring.visitFields(
        suite, suite, HelperField.of(suite).stream().filter(HelperField::isStatic).toList());
    return wiring.order;
  }

  /** Starts with the helpers that annotations bring, and returns the fields that they leave. */
  private List<HelperField> unclaimed(Object suite, Class<?> type, List<HelperField> declared) {
    List<HelperField> left = new ArrayList<>(declared);
    for (BringsHelper brings : BroughtHelpers.of(type)) {
      Helper helper =
          running.stream()
              .filter(known -> known.getClass() == brings.value())
              .findFirst()
              .orElseGet(() -> Instances.brought(brings.value()));
      visit(helper, "", false);
      if (helper instanceof FieldOwner owner) {
        left.removeIf(field -> give(field, suite, owner.claim(type, field.field())));
      }
    }
    return left;
  }

  private boolean give(HelperField field, Object suite, Optional<Helper> claimed) {
    claimed.ifPresent(
        helper -> {
          Object value = field.get(suite);
          if (value == null) {
            field.set(suite, helper);
          } else if (value != helper) {
            throw new Mistake(
                "The field "
                    + field
                    + " has a value but is not static, and its helper lives longer than one"
                    + " instance of the suite. Make it static, or leave it null.");
          }
          done.add(helper);
          candidates.add(new Candidate(field.name(), helper, false));
        });
    return claimed.isPresent();
  }

  private void visitFields(Object suite, Class<?> type, List<HelperField> declared) {
    List<Held> fields = fill(suite, unclaimed(suite, type, declared), false, Instances::helper);
    for (Held held : fields) {
      if (held.helper != suite) {
        candidates.add(new Candidate(held.name, held.helper, held.field.markedShared()));
      }
    }
    int last = fields.size() - 1;
    while (last >= 0
        && !(fields.get(last).helper instanceof FieldHost
            && !done.contains(fields.get(last).helper))) {
      last--;
    }
    if (last >= 0) {
      visitHosted(fields.subList(0, last + 1));
    }
    for (Held held : fields) {
      visit(held.helper, held.name, held.field.markedShared());
    }
  }

  /** The last of the fields is a host. */
  private void visitHosted(List<Held> fields) {
    Held last = fields.get(fields.size() - 1);
    Map<String, Helper> left = new LinkedHashMap<>();
    fields.stream()
        .filter(held -> !done.contains(held.helper))
        .forEach(held -> left.put(held.name, held.helper));
    List<Helper> offered = List.copyOf(left.values());
    Helper host =
        ((FieldHost) last.helper)
            .host(
                left,
                fields.stream()
                    .filter(held -> held.field.markedShared())
                    .map(Held::name)
                    .collect(Collectors.toSet()));
    offered.stream()
        .filter(helper -> left.values().stream().noneMatch(kept -> kept == helper))
        .forEach(done::add);
    fields.forEach(held -> visit(held.helper, held.name, held.field.markedShared()));
    order.add(
        new Wired(
            host,
            HelperField.typeName(last.helper.getClass()) + " " + last.name,
            last.name,
            false,
            List.of()));
  }

  /** Wires a helper given to {@code t.use}. */
  public static List<Wired> ofHelper(Helper helper, List<Wired> active, SharedHelpers run) {
    Wiring wiring = new Wiring(active, run);
    wiring.visit(helper, "", false);
    return wiring.order;
  }

  /** Wires helpers as if they were a suite's fields, with these names. */
  public static List<Wired> ofHelpers(Map<String, Helper> helpers, SharedHelpers run) {
    Wiring wiring = new Wiring(List.of(), run);
    helpers.forEach((name, helper) -> wiring.candidates.add(new Candidate(name, helper, false)));
    helpers.forEach((name, helper) -> wiring.visit(helper, name, false));
    return wiring.order;
  }

  private void visit(Helper helper, String field, boolean inShared) {
    if (done.contains(helper)) {
      return;
    }
    String label = (HelperField.typeName(helper.getClass()) + " " + field).strip();
    refuseCycle(helper, label);
    trail.add(new Visit(helper, label));
    Wired wired;
    synchronized (run) {
      wired = run.wired.get(helper);
      if (wired != null) {
        wired
            .needs()
            .forEach(need -> visit(need, requireNonNull(run.wired.get(need)).field(), true));
      } else if (inShared || isSharedCandidate(helper)) {
        wired = wire(helper, label, field, true);
        run.wired.put(helper, wired);
      }
    }
    order.add(wired != null ? wired : wire(helper, label, field, false));
    trail.remove(trail.size() - 1);
    done.add(helper);
  }

  private Wired wire(Helper helper, String label, String field, boolean shared) {
    List<Helper> needs = new ArrayList<>();
    for (Held held :
        fill(
            helper,
            HelperField.of(helper.getClass()),
            shared,
            empty -> provide(empty, helper, shared))) {
      visit(held.helper, held.name, shared || held.field.markedShared());
      if (shared && !run.wired.containsKey(held.helper)) {
        throw new Mistake(
            "The field "
                + held.field
                + " of a @Shared helper holds a helper that ends with its suite. Mark that one"
                + " @Shared too.");
      }
      needs.add(held.helper);
    }
    return new Wired(helper, label, field, shared, needs);
  }

  /** Returns the helpers in an object's fields, after filling the null ones. */
  private List<Held> fill(
      Object holder,
      List<HelperField> fields,
      boolean holderIsShared,
      Function<HelperField, Helper> provider) {
    List<Held> helpers = new ArrayList<>();
    for (HelperField field : fields) {
      Object value = field.get(holder);
      if (value != null
          && (field.markedShared() || holderIsShared)
          && SharedHelpers.wasCreated(value)
          && field.type() == value.getClass()) {
        value = null;
      }
      boolean isHelper = field.helperTyped() || value instanceof Helper;
      boolean singleton = field.isStatic() && value == holder;
      List<Helper> elements = isHelper ? List.of() : field.elements(value);
      if (!elements.isEmpty()) {
        addElements(field, elements, helpers);
        continue;
      }
      if ((!isHelper && !field.markedShared()) || singleton) {
        continue;
      }
      check(field, value, isHelper);
      if (value == null) {
        Helper fresh = field.markedShared() ? sharedOfType(field) : provider.apply(field);
        field.set(holder, fresh);
        value = fresh;
      }
      helpers.add(new Held(field, field.name(), (Helper) value));
    }
    return helpers;
  }

  private void addElements(HelperField field, List<Helper> elements, List<Held> to) {
    // It may be a table from which each test picks one for t.use, so it is no mistake.
    if (field.isStatic() && !field.markedShared()) {
      Warnings.once(
          "the helpers in "
              + field
              + " get no hooks, as it is static. Add @Shared to keep them for the whole run, or"
              + " remove 'static'.");
      return;
    }
    check(field, elements, true);
    for (int i = 0; i < elements.size(); i++) {
      Helper element = elements.get(i);
      // A list of listeners may point back at a helper that needs the list's owner.
      if (trail.stream().noneMatch(visit -> visit.helper == element)) {
        to.add(new Held(field, field.name() + "[" + i + "]", element));
      }
    }
  }

  private static void check(HelperField field, @Nullable Object value, boolean isHelper) {
    if (!isHelper) {
      throw new Mistake(
          "The field "
              + field
              + " is @Shared but is not a helper. Implement Helper, or share a plain value with"
              + " t.shared(key, factory).");
    }
    if (field.isStatic() && !field.markedShared()) {
      throw new Mistake(
          "The helper field "
              + field
              + (field.isKotlins()
                  ? " is in an object. Add @field:Shared to keep it for the whole run, or move it"
                      + " to the class."
                  : " is static. Add @Shared to keep it for the whole run, or remove 'static'."));
    }
    if (!field.isStatic() && field.markedShared() && value != null) {
      throw new Mistake(
          "The @Shared field "
              + field
              + (field.isKotlins()
                  ? " has a value, so each suite would bring its own. Move it to a companion"
                      + " object, or make it a lateinit var."
                  : " has a value but is not static, so each suite would bring its own. Make it"
                      + " static, or leave it null."));
    }
  }

  private Helper provide(HelperField field, Helper asker, boolean askerIsShared) {
    List<Candidate> fitting = new ArrayList<>();
    for (Candidate candidate : candidates) {
      if (candidate.helper != asker
          && field.type().isInstance(candidate.helper)
          && (candidate.shared || !askerIsShared)) {
        fitting.add(candidate);
      }
    }
    if (!fitting.stream().allMatch(Candidate::isElement)) {
      fitting.removeIf(Candidate::isElement);
    }
    if (!fitting.isEmpty()) {
      return choose(field, fitting);
    }
    if (askerIsShared) {
      return sharedOfType(field);
    }
    for (Helper helper : created) {
      if (helper.getClass() == field.type()) {
        return helper;
      }
    }
    Helper helper = Instances.helper(field);
    created.add(helper);
    return helper;
  }

  private static Helper choose(HelperField field, List<Candidate> fitting) {
    Helper first = fitting.get(0).helper;
    if (fitting.stream().allMatch(candidate -> candidate.helper == first)) {
      return first;
    }
    List<Candidate> named =
        fitting.stream().filter(candidate -> candidate.field.equals(field.name())).toList();
    if (named.size() == 1) {
      return named.get(0).helper;
    }
    throw new Mistake(
        "The field "
            + field
            + " needs a "
            + field.type().getSimpleName()
            + ", and the suite has several: "
            + fitting.stream().map(Candidate::field).toList()
            + ". Give the field one of these names, or give it a value.");
  }

  private Helper sharedOfType(HelperField field) {
    synchronized (run) {
      return run.ofType(field);
    }
  }

  private boolean isSharedCandidate(Helper helper) {
    for (Candidate candidate : candidates) {
      if (candidate.shared && candidate.helper == helper) {
        return true;
      }
    }
    return false;
  }

  private void refuseCycle(Helper helper, String label) {
    for (int i = 0; i < trail.size(); i++) {
      if (trail.get(i).helper == helper) {
        StringJoiner path = new StringJoiner(" -> ");
        trail.subList(i, trail.size()).forEach(visit -> path.add(visit.label));
        throw new Mistake(
            "Helpers depend on each other in a cycle: "
                + path.add(label)
                + ". Remove one of these fields, and pass the value through the context.");
      }
    }
  }
}
