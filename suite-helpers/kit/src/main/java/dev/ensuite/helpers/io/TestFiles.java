package dev.ensuite.helpers.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.json.internal.Binding;
import dev.ensuite.helpers.json.internal.BindingException;
import dev.ensuite.helpers.kit.internal.Values;
import java.io.ByteArrayInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/** Files for tests. Text is UTF-8. */
public final class TestFiles {
  private TestFiles() {}

  /**
   * Writes a new file under {@link TestScope#tempDir()}, with the folders in its name, and returns
   * it.
   *
   * @throws IllegalArgumentException if the name leads out of that folder
   */
  public static Path create(TestScope t, String name, String text) throws IOException {
    return create(t, name, text.getBytes(UTF_8));
  }

  /** Like {@link #create(TestScope, String, String)}, from bytes. */
  public static Path create(TestScope t, String name, byte[] bytes) throws IOException {
    return create(t, name, new ByteArrayInputStream(bytes));
  }

  /**
   * Like {@link #create(TestScope, String, String)}, from the rest of a stream, which stays open.
   */
  public static Path create(TestScope t, String name, InputStream content) throws IOException {
    Path folder = t.tempDir().normalize();
    Path file = folder.resolve(name).normalize();
    if (!file.startsWith(folder) || file.equals(folder)) {
      throw new IllegalArgumentException(
          "'" + name + "' is not the name of a file inside the test's folder.");
    }
    Files.createDirectories(file.getParent());
    Files.copy(content, file);
    return file;
  }

  /**
   * Replaces each occurrence of a literal text in a file.
   *
   * @throws AssertionError if there is none, since the test would go on with the wrong file
   */
  public static void replace(Path file, String text, String replacement) throws IOException {
    // Byte for byte, so that the rest of the file is kept in any encoding.
    String content = Files.readString(file, ISO_8859_1);
    String old = new String(text.getBytes(UTF_8), ISO_8859_1);
    if (old.isEmpty() || !content.contains(old)) {
      throw new AssertionError(file + " does not contain " + Values.show(text));
    }
    Files.writeString(
        file,
        content.replace(old, new String(replacement.getBytes(UTF_8), ISO_8859_1)),
        ISO_8859_1);
  }

  /** Returns a channel's whole content, and puts its position back. */
  public static byte[] readAll(SeekableByteChannel channel) throws IOException {
    long position = channel.position();
    Closeable putBack = () -> channel.position(position);
    try (putBack) {
      return Channels.newInputStream(channel.position(0)).readAllBytes();
    }
  }

  /** Returns the file's MD5 in lower-case hex. */
  public static String md5(Path file) throws IOException {
    return digest("MD5", file);
  }

  /** Returns the file's SHA-1 in lower-case hex. */
  public static String sha1(Path file) throws IOException {
    return digest("SHA-1", file);
  }

  /** Returns the file's SHA-256 in lower-case hex. */
  public static String sha256(Path file) throws IOException {
    return digest("SHA-256", file);
  }

  private static String digest(String algorithm, Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      MessageDigest digest = MessageDigest.getInstance(algorithm);
      in.transferTo(new DigestOutputStream(OutputStream.nullOutputStream(), digest));
      return HexFormat.of().formatHex(digest.digest());
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Like {@link #create(TestScope, String, String)}, with a value as JSON. */
  public static Path createJson(TestScope t, String name, Object value) throws IOException {
    return create(t, name, Binding.JSON_FILE.write(value));
  }

  /**
   * Reads a JSON file with Jackson. An unknown or repeated key, or text after the value, is an
   * error that names the file.
   */
  public static <V> V readJson(Path file, Class<V> type) throws IOException {
    return read(Binding.JSON_FILE, file, type);
  }

  /** Like {@link #createJson}, as XML. */
  public static Path createXml(TestScope t, String name, Object value) throws IOException {
    return create(t, name, Binding.XML_FILE.write(value));
  }

  /** Like {@link #readJson}, for XML. No DTD or external entity is read. */
  public static <V> V readXml(Path file, Class<V> type) throws IOException {
    return read(Binding.XML_FILE, file, type);
  }

  /**
   * Returns twelve random lower-case letters. They follow from the scope's path and the run's seed,
   * which is logged and which {@code ensuite.kit.seed} sets.
   */
  public static String randomName(TestScope t) {
    return RandomNames.next(t);
  }

  private static <V> V read(Binding binding, Path file, Class<V> type) throws IOException {
    V value;
    try {
      value = binding.read(Files.readAllBytes(file), type);
    } catch (BindingException e) {
      throw new IOException(
          file + (e.line() < 1 ? "" : ", line " + e.line()) + ": " + e.getMessage(), e);
    }
    if (value == null) {
      throw new IOException(file + " holds null, not a " + type.getSimpleName());
    }
    return value;
  }
}
