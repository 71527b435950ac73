package dev.ensuite.helpers.services.internal.migration;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The numbers at the start of a file's or folder's name. A name may have none. */
record Version(List<BigInteger> parts) implements Comparable<Version> {
  static final Version NONE = new Version(List.of());

  // Diesel's date, which it also writes without dashes.
  private static final Pattern DATE = Pattern.compile("\\d{4}-\\d\\d-\\d\\d-\\d{6}(?!\\d)");

  // V1__a, V1.2__b and V1_2__b as Flyway names them, or 001_a and 20240131-b.
  private static final Pattern FORM =
      Pattern.compile("[VvB]?(\\d+(?:[._]\\d+)*)__.*|[Vv]?(\\d+(?:\\.\\d+)*)(?:\\D.*)?");

  static Version of(String name) {
    Matcher date = DATE.matcher(name);
    Matcher version = FORM.matcher(date.lookingAt() ? date.group().replace("-", "") : name);
    if (!version.matches()) {
      return NONE;
    }
    List<BigInteger> parts = new ArrayList<>();
    Pattern.compile("[._]")
        .splitAsStream(version.group(1) != null ? version.group(1) : version.group(2))
        .map(BigInteger::new)
        .forEach(parts::add);
    while (parts.size() > 1 && parts.get(parts.size() - 1).signum() == 0) {
      parts.remove(parts.size() - 1);
    }
    return new Version(parts);
  }

  /** A file without one has that of the nearest folder that has one. */
  static Version of(Entry entry) {
    String[] names = entry.path.split("/", -1);
    Version version = NONE;
    for (int i = names.length - 1;
        i >= 0 && version.isNone() && !entry.name().startsWith("R__");
        i--) {
      version = of(names[i]);
    }
    return version;
  }

  boolean isNone() {
    return parts.isEmpty();
  }

  /** No version comes last. */
  @Override
  public int compareTo(Version other) {
    return isNone() || other.isNone()
        ? Boolean.compare(isNone(), other.isNone())
        : Arrays.compare(parts.toArray(BigInteger[]::new), other.parts.toArray(BigInteger[]::new));
  }
}
