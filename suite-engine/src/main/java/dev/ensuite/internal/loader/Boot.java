package dev.ensuite.internal.loader;

import java.io.DataInputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/**
 * Starts the JVM that runs the tests. Its class path comes on the standard input, since the JVM's
 * own loader must not have the watched folders.
 */
public final class Boot {
  private Boot() {}

  public static void main(String[] args) throws IOException, ReflectiveOperationException {
    DataInputStream in = new DataInputStream(System.in);
    List<Path> classPath = paths(in);
    List<Path> watched = paths(in);
    int port = in.readInt();
    String secret = in.readUTF();
    System.setIn(InputStream.nullInputStream());
    System.clearProperty("java.system.class.loader");
    System.setProperty("sun.java.command", "dev.ensuite.Ensuite --watch");
    System.setProperty(
        "java.class.path",
        classPath.stream().map(Path::toString).collect(Collectors.joining(File.pathSeparator)));
    Layer libraries = (Layer) ClassLoader.getSystemClassLoader();
    libraries.open(classPath, watched);
    libraries
        .loadClass("dev.ensuite.internal.watch.Worker")
        .getMethod("serve", List.class, int.class, String.class)
        .invoke(null, watched, port, secret);
  }

  private static List<Path> paths(DataInputStream in) throws IOException {
    List<Path> paths = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      paths.add(Path.of(in.readUTF()));
    }
    return paths;
  }
}
