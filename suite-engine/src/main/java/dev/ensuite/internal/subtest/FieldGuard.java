package dev.ensuite.internal.subtest;

import dev.ensuite.internal.config.Mistake;
import dev.ensuite.internal.suite.Access;
import dev.ensuite.internal.tree.ScopeNode;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Notices a suite's fields being reassigned while its tests or subtests run in parallel. */
public final class FieldGuard {
  private final @Nullable Object suite;

  /** The outermost scope whose parallel children are running, which gets the failure. */
  private volatile @Nullable ScopeNode parent;

  // Guarded by this. A field leaves the map once it has been reported.
  private final Map<Field, @Nullable Object> before = new LinkedHashMap<>();

  public FieldGuard(@Nullable Object suite) {
    this.suite = suite;
  }

  /** Watches the fields while the scope runs its parallel children. */
  public void during(ScopeNode scope, Runnable children) {
    boolean outermost = watch(scope);
    try {
      children.run();
      check();
    } finally {
      if (outermost) {
        parent = null;
      }
    }
  }

  private synchronized boolean watch(ScopeNode scope) {
    if (parent != null || suite == null) {
      return false;
    }
    before.clear();
    int exempt = Modifier.STATIC | Modifier.FINAL | Modifier.VOLATILE;
    for (Class<?> type = suite.getClass();
        type.getClassLoader() != null;
        type = type.getSuperclass()) {
      for (Field field : type.getDeclaredFields()) {
        if ((field.getModifiers() & exempt) == 0
            && !field.isSynthetic()
            && field.trySetAccessible()) {
          before.put(field, read(field));
        }
      }
    }
    parent = scope;
    return true;
  }

  void check() {
    ScopeNode blamed = parent;
    if (blamed != null) {
      synchronized (this) {
        before.entrySet().removeIf(old -> reportIfChanged(blamed, old.getKey(), old.getValue()));
      }
    }
  }

  private boolean reportIfChanged(ScopeNode blamed, Field field, @Nullable Object old) {
    Object now = read(field);
    if (field.getType().isPrimitive() ? Objects.equals(now, old) : now == old) {
      return false;
    }
    boolean ofSuite = blamed.method() == null;
    blamed.fail(
        new Mistake(
            "The field "
                + field.getDeclaringClass().getSimpleName()
                + "."
                + field.getName()
                + " was reassigned while "
                + (ofSuite ? "the suite's tests" : "the subtests of " + blamed)
                + " ran in parallel, and they all share one instance. Keep per-test state in "
                + (ofSuite ? "" : "a local variable or in ")
                + "the context: return ctx.with(key, value) from "
                + (ofSuite ? "beforeTest" : "beforeSubtest")
                + ". If the sharing is meant, make the field volatile."));
    return true;
  }

  private @Nullable Object read(Field field) {
    try {
      return field.get(suite);
    } catch (IllegalAccessException e) {
      throw Access.closed(field.getDeclaringClass());
    }
  }
}
