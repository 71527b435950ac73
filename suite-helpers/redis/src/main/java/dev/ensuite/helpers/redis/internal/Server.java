package dev.ensuite.helpers.redis.internal;

import java.io.IOException;
import java.net.URI;
import java.util.Optional;

/** A server that is ours alone until {@link #stop}. */
interface Server {
  /** Starts the name of each scope's user. */
  String USER_PREFIX = "ensuite-scope";

  /** Returns the host and port. */
  String address();

  /** The one way in for all clients, where the server is not ours to give logins on. */
  default Optional<URI> declaredLogin() {
    return Optional.empty();
  }

  /** Opens a connection with every right. */
  Resp connect() throws IOException;

  boolean isUp();

  /** Returns what to add to the message of a failure. */
  String lastWords();

  void stop() throws IOException;
}
