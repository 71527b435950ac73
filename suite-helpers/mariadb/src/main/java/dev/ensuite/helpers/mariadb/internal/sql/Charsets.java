package dev.ensuite.helpers.mariadb.internal.sql;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.charset.Charset;
import java.util.Map;

/** Java's names for the server's character sets. */
public final class Charsets {
  private static final Map<String, String> OTHER_NAMES =
      Map.ofEntries(
          Map.entry("utf8mb3", "UTF-8"),
          Map.entry("utf8mb4", "UTF-8"),
          Map.entry("latin1", "windows-1252"),
          Map.entry("binary", "windows-1252"),
          Map.entry("latin7", "ISO-8859-13"),
          Map.entry("cp932", "windows-31j"),
          Map.entry("ujis", "EUC-JP"),
          Map.entry("eucjpms", "x-eucJP-Open"),
          Map.entry("koi8r", "KOI8-R"),
          Map.entry("koi8u", "KOI8-U"),
          Map.entry("ucs2", "UTF-16BE"),
          Map.entry("utf16", "UTF-16BE"),
          Map.entry("utf16le", "UTF-16LE"),
          Map.entry("utf32", "UTF-32BE"),
          Map.entry("macce", "x-MacCentralEurope"));

  private Charsets() {}

  /** The few that Java lacks, such as dec8, agree with Latin-1 at least in ASCII. */
  public static Charset of(String name) {
    String java = OTHER_NAMES.getOrDefault(name, name);
    return Charset.isSupported(java) ? Charset.forName(java) : ISO_8859_1;
  }
}
