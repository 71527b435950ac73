package dev.ensuite.internal.wiring;

import static java.util.Objects.requireNonNull;

import dev.ensuite.Helper;
import java.lang.ref.WeakReference;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;

/** The helpers that live for one run. Guarded by its own monitor, which {@link Wiring} holds. */
public final class SharedHelpers {
  // A static field outlives its run, so a later run must tell our value in it from a user's.
  private static final List<WeakReference<Helper>> CREATED = new CopyOnWriteArrayList<>();

  final IdentityHashMap<Helper, Wired> wired = new IdentityHashMap<>();
  private final Map<Class<?>, Helper> byType = new HashMap<>();
  private final Map<Class<?>, RuntimeException> failed = new HashMap<>();

  static boolean wasCreated(Object value) {
    for (WeakReference<Helper> created : CREATED) {
      if (created.get() == value) {
        return true;
      }
    }
    return false;
  }

  public synchronized Wired wiredOf(Helper helper) {
    return requireNonNull(wired.get(helper));
  }

  Helper ofType(HelperField field) {
    RuntimeException failure = failed.get(field.type());
    if (failure != null) {
      throw failure;
    }
    Helper helper = byType.get(field.type());
    if (helper == null) {
      try {
        helper = Instances.helper(field);
      } catch (RuntimeException e) {
        failed.put(field.type(), e);
        throw e;
      }
      byType.put(field.type(), helper);
      CREATED.removeIf(created -> created.get() == null);
      CREATED.add(new WeakReference<>(helper));
    }
    return helper;
  }
}
