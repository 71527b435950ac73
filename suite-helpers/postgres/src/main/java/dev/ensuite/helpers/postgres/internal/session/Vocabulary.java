package dev.ensuite.helpers.postgres.internal.session;

import java.util.Collection;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Names that only users' statements give away, since no catalog lists them as such. */
public final class Vocabulary {
  private static final int MAX_SETTINGS = 500;

  private static final String DOTTED = "([a-z_]\\w{0,62}+(?:\\.[a-z_]\\w{0,62}+){1,4}+)";
  private static final Pattern SET =
      Pattern.compile("\\bset\\s+(?:session\\s+|local\\s+)?" + DOTTED);
  private static final Pattern ANY = Pattern.compile("(?<![\\w.])" + DOTTED + "(?![\\w(])");

  // How Hibernate, down to its odd spaces, and EclipseLink take a block of ids from a table.
  private static final Pattern ID_TABLE =
      Pattern.compile(
          "update (?:\\w+\\.)*(\\w+) set (\\w+)(?:(?:=\\S+  |= \\S+ )where \\2=\\S+(?: and"
              + " \\w+=\\S+)?| = \\2 \\+ \\S+ where seq_name = \\S+)");

  private static final Pattern FETCH = Pattern.compile("(?i)select nextval ?\\('([^']+)'\\)");

  private final Set<String> settings = ConcurrentHashMap.newKeySet();
  private final Map<String, Boolean> hiLo = new ConcurrentHashMap<>();
  private final Set<String> idTables = ConcurrentHashMap.newKeySet();

  /** What a statement does that outlasts it. */
  public record Traits(boolean setsCustomSetting, boolean callsSetConfig, boolean takesIds) {}

  /** Takes note of a statement, or of a function's body. */
  public Traits hear(String sql) {
    String text = plain(sql);
    boolean config = text.contains("set_config");
    boolean custom = text.contains("set") && learn(config ? ANY : SET, text);
    Matcher table = ID_TABLE.matcher(text);
    boolean fromTable = table.matches();
    if (fromTable) {
      idTables.add(table.group(1));
    }
    sequenceOf(text)
        .ifPresent(name -> hiLo.computeIfAbsent(lastPart(name), key -> Senders.isHiLo()));
    return new Traits(custom || config, config, fromTable || text.contains("nextval"));
  }

  /** Takes note of parameters, any of which may be the name given to {@code set_config}. */
  void hearValues(String values) {
    learn(ANY, plain(values));
  }

  private static String plain(String sql) {
    return sql.toLowerCase(Locale.ROOT).replace("\"", "");
  }

  private boolean learn(Pattern form, String text) {
    boolean any = false;
    for (Matcher name = form.matcher(text); name.find(); any = true) {
      // Guesses must not crowd out the names that are certain.
      if (settings.size() < (form == SET ? 2 : 1) * MAX_SETTINGS) {
        settings.add(name.group(1));
      }
    }
    return any;
  }

  /** The settings, such as {@code app.tenant}, that a session may have. */
  Collection<String> settings() {
    return settings;
  }

  /** Returns the sequence, if the statement does nothing but take its next value. */
  public static Optional<String> sequenceOf(String sql) {
    Matcher fetch = FETCH.matcher(sql);
    return fetch.matches() ? Optional.of(fetch.group(1)) : Optional.empty();
  }

  public boolean isIdTable(String table) {
    return !idTables.isEmpty() && idTables.contains(lastPart(table));
  }

  /** Whether each value of the sequence is multiplied up to a block of ids. */
  public boolean isHiLo(String sequence) {
    return !hiLo.isEmpty() && hiLo.getOrDefault(lastPart(sequence), false);
  }

  private static String lastPart(String qualified) {
    return plain(qualified.substring(qualified.lastIndexOf('.') + 1));
  }
}
