package dev.ensuite.internal.loader;

import java.io.IOException;
import java.net.MalformedURLException;
import java.net.URI;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.security.CodeSigner;
import java.security.CodeSource;
import java.util.Enumeration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One of the class loaders that stand in for a cold JVM's only one. Each finds every class and
 * resource of the class path, and notes what it was asked for. The lowest has the jars, and is the
 * system class loader, so that no code can reach a class past them.
 */
public final class Layer extends URLClassLoader {
  static {
    registerAsParallelCapable();
  }

  private final Layer libraries;
  private final Set<String> resourcesAsked = ConcurrentHashMap.newKeySet();
  private volatile URLClassLoader resources;
  private volatile Function<String, @Nullable Class<?>> folders = name -> null;

  /** The JVM calls this for its system class loader. */
  public Layer(ClassLoader builtIn) {
    super(new URL[0], builtIn);
    libraries = this;
    resources = this;
  }

  /** The {@code folders} are only for scanners that ask a loader for its class path. */
  public Layer(Layer below, List<Path> folders) {
    super(urls(folders), below);
    libraries = below.libraries;
    resources = below.resources;
  }

  private static URL[] urls(List<Path> paths) {
    return paths.stream().map(Layer::url).toArray(URL[]::new);
  }

  /** Whether an entry of a class path is a folder, or will be one when the build has made it. */
  public static boolean isFolder(Path entry) {
    return entry.toFile().isDirectory()
        || (!entry.toFile().exists() && !entry.toString().matches("(?i).*\\.(jar|zip)"));
  }

  private static URL url(Path entry) {
    String text = entry.toUri().toString();
    try {
      return URI.create(isFolder(entry) ? text.replaceFirst("/?$", "/") : text).toURL();
    } catch (MalformedURLException e) {
      throw new IllegalArgumentException(text, e);
    }
  }

  void open(List<Path> classPath, List<Path> watched) {
    classPath.stream().filter(entry -> !watched.contains(entry)).forEach(jar -> addURL(url(jar)));
    resources = new URLClassLoader(urls(classPath), getPlatformClassLoader());
  }

  /** The JVM calls this for an agent. */
  @SuppressWarnings("UnusedMethod")
  private void appendToClassPathForInstrumentation(String jar) {
    addURL(url(Path.of(jar).toAbsolutePath()));
  }

  /** Sets what gives it a class of the watched folders, or null for any other. */
  public void askFirst(Function<String, @Nullable Class<?>> finder) {
    folders = finder;
  }

  @Override
  protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
    Class<?> found = folders.apply(name);
    // Libraries define classes of their own beside the project's, such as proxies.
    for (Layer at = this; found == null && at != libraries; at = (Layer) at.getParent()) {
      found = at.findLoadedClass(name);
    }
    return found == null ? libraries.library(name) : found;
  }

  private Class<?> library(String name) throws ClassNotFoundException {
    if (name.startsWith(Layer.class.getPackageName())) {
      return getParent().loadClass(name);
    }
    synchronized (getClassLoadingLock(name)) {
      Class<?> loaded = findLoadedClass(name);
      try {
        return loaded == null ? getPlatformClassLoader().loadClass(name) : loaded;
      } catch (ClassNotFoundException notTheJdks) {
        return findClass(name);
      }
    }
  }

  public boolean has(String name) {
    return findLoadedClass(name) != null;
  }

  /** Returns the class, which it defines at the first call. */
  public Class<?> define(String name, byte[] code, Path folder) {
    synchronized (getClassLoadingLock(name)) {
      Class<?> loaded = findLoadedClass(name);
      return loaded != null
          ? loaded
          : defineClass(
              name, code, 0, code.length, new CodeSource(url(folder), (CodeSigner[]) null));
    }
  }

  /** Whether it was asked for this resource, or for a folder round it. */
  public boolean hasRead(String resource) {
    return resourcesAsked.stream()
        .anyMatch(name -> (resource + "/").startsWith(name.replaceFirst("/?$", "/")));
  }

  /** Returns where the class path has a resource first. It is not noted. */
  public @Nullable URL peek(String name) {
    return resources.findResource(name);
  }

  @Override
  public @Nullable URL getResource(String name) {
    URL found = resources == this ? null : resources.getResource(note(name));
    return found == null ? libraries.findResource(name) : found; // an agent's jar may have it
  }

  @Override
  public Enumeration<URL> getResources(String name) throws IOException {
    return resources == this ? findResources(name) : resources.getResources(note(name));
  }

  private String note(String name) {
    if (!name.endsWith(".class")) {
      resourcesAsked.add(name);
    }
    return name;
  }
}
