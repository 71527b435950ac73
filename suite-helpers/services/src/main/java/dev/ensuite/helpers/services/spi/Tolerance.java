package dev.ensuite.helpers.services.spi;

import static java.util.Objects.requireNonNull;

import dev.ensuite.Action;
import dev.ensuite.TestScope;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.util.Optional;
import java.util.Set;

/**
 * Proxies that let a clean-up fail in silence once the container has stopped, and its state with
 * it.
 */
record Tolerance(String host, int port) {
  private static final Set<String> CLEANING = Set.of("release", "restore", "disconnect", "settle");

  /** A port of Docker's may take a connection for a while, and then drops it at once. */
  private boolean isGone() {
    try (Socket socket = new Socket(java.net.Proxy.NO_PROXY)) {
      socket.connect(new InetSocketAddress(host, port), (int) Waits.CONNECT.duration().toMillis());
      socket.setSoTimeout((int) Waits.DROP.duration().toMillis());
      return socket.getInputStream().read() < 0;
    } catch (SocketTimeoutException silent) {
      return false;
    } catch (IOException refused) {
      return true;
    }
  }

  private Action around(Action action) {
    return () -> {
      try {
        action.run();
      } catch (Exception e) {
        if (!isGone()) {
          throw e;
        }
      }
    };
  }

  TestScope scope(TestScope t) {
    return (TestScope)
        Proxy.newProxyInstance(
            TestScope.class.getClassLoader(),
            new Class<?>[] {TestScope.class},
            (self, method, arguments) -> {
              if (method.getName().equals("manage")) {
                t.cleanup(around(((AutoCloseable) arguments[0])::close));
                return arguments[0];
              }
              if (method.getName().equals("cleanup")) {
                arguments[0] = around((Action) arguments[0]);
              }
              try {
                return method.invoke(t, arguments);
              } catch (InvocationTargetException e) {
                throw requireNonNull(e.getCause());
              }
            });
  }

  @SuppressWarnings("unchecked") // it has the same interface
  <C, S> Copies<C, S> copies(Copies<C, S> copies) {
    return (Copies<C, S>)
        Proxy.newProxyInstance(
            Copies.class.getClassLoader(),
            new Class<?>[] {Copies.class},
            (self, method, arguments) -> {
              try {
                Object result = method.invoke(copies, arguments);
                return method.getName().equals("watch") ? around((Action) result) : result;
              } catch (InvocationTargetException e) {
                boolean asks = method.getName().equals("changes");
                if ((asks || CLEANING.contains(method.getName())) && isGone()) {
                  return asks ? Optional.empty() : null;
                }
                throw requireNonNull(e.getCause());
              }
            });
  }
}
