package dev.ensuite.helpers.services.internal;

import java.net.URISyntaxException;
import java.net.URL;
import java.nio.file.Path;

/** Files on the class path. */
public final class Resources {
  private Resources() {}

  public static ClassLoader loader() {
    ClassLoader loader = Thread.currentThread().getContextClassLoader();
    return loader == null ? ClassLoader.getSystemClassLoader() : loader;
  }

  /** Returns the path of a {@code file:} URL, whether or not its maker encoded it. */
  public static Path path(URL file) {
    try {
      return Path.of(file.toURI());
    } catch (URISyntaxException e) {
      return Path.of(file.getPath());
    }
  }
}
