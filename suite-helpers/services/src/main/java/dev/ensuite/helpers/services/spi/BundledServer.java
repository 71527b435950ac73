package dev.ensuite.helpers.services.spi;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.ensuite.TestScope;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.IntSupplier;
import java.util.stream.Stream;

/**
 * Starts a server in this JVM from jars that a helper's own jar holds, so that they are on no class
 * path of a user's. Beside the helper's anchor class, the folder {@code jars} has them, and the
 * file {@code jars/list} their names with commas between. The classes in and below the package
 * {@code server} there are loaded with them, and see Ensuite and the rest of the anchor's package
 * too.
 */
public final class BundledServer {
  private BundledServer() {}

  private static final class Loader extends URLClassLoader {
    private final Class<?> anchor;

    Loader(URL[] jars, Class<?> anchor) {
      super(jars, getPlatformClassLoader());
      this.anchor = anchor;
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
      if (!name.startsWith(anchor.getPackageName() + ".server.")) {
        boolean isHelpers =
            name.startsWith("dev.ensuite.") || name.startsWith(anchor.getPackageName() + ".");
        return isHelpers ? anchor.getClassLoader().loadClass(name) : super.findClass(name);
      }
      try (InputStream in = open(anchor, "/" + name.replace('.', '/') + ".class")) {
        byte[] code = in.readAllBytes();
        return defineClass(name, code, 0, code.length);
      } catch (IOException e) {
        throw new ClassNotFoundException(name, e);
      }
    }
  }

  private static InputStream open(Class<?> anchor, String name) throws IOException {
    InputStream in = anchor.getResourceAsStream(name);
    if (in == null) {
      throw new IOException("The jar of " + anchor.getName() + " lacks " + name + ".");
    }
    return in;
  }

  /** Returns a folder with the anchor's jars, for a server that runs in a JVM of its own. */
  public static Path unpack(Machine machine, String name, Class<?> anchor) throws Exception {
    List<String> jars;
    try (InputStream list = open(anchor, "jars/list")) {
      jars =
          Stream.of(new String(list.readAllBytes(), UTF_8).strip().split(",", -1))
              .map(path -> path.replaceFirst(".*/", ""))
              .toList();
    }
    return machine.cached(
        name,
        Integer.toHexString(jars.hashCode()),
        folder -> {
          for (String jar : jars) {
            try (InputStream in = open(anchor, "jars/" + jar)) {
              Files.copy(in, folder.resolve(jar));
            }
          }
        });
  }

  /**
   * Starts the server, and returns its port. It stops when {@code owner} ends. Its threads are
   * daemons, and have its class loader.
   *
   * @param name letters and digits
   * @param main the simple name of a public class in the package {@code server}. Its one
   *     constructor takes the arguments and starts the server. It is an {@link IntSupplier} of the
   *     port, and {@link AutoCloseable}.
   */
  public static int start(
      TestScope owner, String name, Class<?> anchor, String main, Object... arguments)
      throws Exception {
    return Actions.reported(
        owner, "server", name, () -> launch(owner, name, anchor, main, arguments));
  }

  private static int launch(
      TestScope owner, String name, Class<?> anchor, String main, Object[] arguments)
      throws Exception {
    List<URL> jars = new ArrayList<>();
    try (Stream<Path> files = Files.list(unpack(Machine.of(owner), name, anchor))) {
      for (Path jar : files.filter(file -> file.toString().endsWith(".jar")).sorted().toList()) {
        jars.add(jar.toUri().toURL());
      }
    }
    Loader loader = owner.manage(new Loader(jars.toArray(URL[]::new), anchor));
    Class<?> type = loader.loadClass(anchor.getPackageName() + ".server." + main);
    FutureTask<Object> start =
        new FutureTask<>(() -> type.getConstructors()[0].newInstance(arguments));
    Thread thread = new Thread(null, start, "ensuite-" + name, 0, false);
    thread.setDaemon(true);
    thread.setContextClassLoader(loader);
    thread.start();
    try {
      return ((IntSupplier) owner.manage((AutoCloseable) start.get())).getAsInt();
    } catch (ExecutionException e) {
      Throwable cause = requireNonNullElse(requireNonNull(e.getCause()).getCause(), e);
      throw new IllegalStateException("The " + name + " server did not start: " + cause, cause);
    }
  }
}
