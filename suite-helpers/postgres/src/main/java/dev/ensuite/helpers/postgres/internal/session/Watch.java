package dev.ensuite.helpers.postgres.internal.session;

import dev.ensuite.TestScope;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** A serial scope, and the state in which it found each outer session that it has used. */
public final class Watch {
  final TestScope scope;
  final long began = System.nanoTime();
  final Map<Session, SessionState> found = new ConcurrentHashMap<>();

  public Watch(TestScope scope) {
    this.scope = scope;
  }

  /** Any other scope that has the same database and is not below this one is round it. */
  public boolean isInside(Object outer) {
    if (!(outer instanceof TestScope other)) {
      return false;
    }
    for (TestScope at = other; at != null; at = at.parent().orElse(null)) {
      if (at == scope) {
        return false;
      }
    }
    return true;
  }

  public List<Session> sessions() {
    return List.copyOf(found.keySet());
  }
}
