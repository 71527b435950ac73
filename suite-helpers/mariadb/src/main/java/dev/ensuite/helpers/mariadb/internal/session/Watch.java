package dev.ensuite.helpers.mariadb.internal.session;

import dev.ensuite.TestScope;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** A serial scope, and the state in which it found each outer session that it has used. */
final class Watch {
  final TestScope scope;
  final Map<Session, Session.Found> found = new ConcurrentHashMap<>();

  Watch(TestScope scope) {
    this.scope = scope;
  }
}
