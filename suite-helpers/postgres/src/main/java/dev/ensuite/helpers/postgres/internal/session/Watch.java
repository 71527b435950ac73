package dev.ensuite.helpers.postgres.internal.session;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.services.spi.Isolator;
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
    return outer instanceof TestScope other && !Isolator.isWithin(other, scope);
  }

  public List<Session> sessions() {
    return List.copyOf(found.keySet());
  }
}
