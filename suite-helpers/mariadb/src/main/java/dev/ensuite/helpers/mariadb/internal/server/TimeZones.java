package dev.ensuite.helpers.mariadb.internal.server;

import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.zone.ZoneOffsetTransition;
import java.time.zone.ZoneRules;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.TreeSet;

/**
 * Fills the server's tables of named time zones from Java's. Without them CONVERT_TZ gives null.
 */
final class TimeZones {
  private static final Instant END = Instant.ofEpochSecond(Integer.MAX_VALUE);

  private TimeZones() {}

  static String inserts() {
    StringBuilder sql = new StringBuilder();
    int id = 0;
    for (String name : new TreeSet<>(ZoneId.getAvailableZoneIds())) {
      id++;
      ZoneRules rules = ZoneId.of(name).getRules();
      List<ZoneOffset> offsets = new ArrayList<>(List.of(rules.getOffset(Instant.EPOCH)));
      StringJoiner changes =
          new StringJoiner(",", "INSERT INTO time_zone_transition VALUES ", ";\n")
              .setEmptyValue("");
      for (ZoneOffsetTransition next = rules.nextTransition(Instant.EPOCH);
          next != null && next.getInstant().isBefore(END);
          next = rules.nextTransition(next.getInstant())) {
        if (!offsets.contains(next.getOffsetAfter())) {
          offsets.add(next.getOffsetAfter());
        }
        changes.add(
            "("
                + id
                + ","
                + next.toEpochSecond()
                + ","
                + offsets.indexOf(next.getOffsetAfter())
                + ")");
      }
      StringJoiner types =
          new StringJoiner(",", "INSERT INTO time_zone_transition_type VALUES ", ";\n");
      for (int type = 0; type < offsets.size(); type++) {
        types.add("(" + id + "," + type + "," + offsets.get(type).getTotalSeconds() + ",0,'')");
      }
      sql.append(
              "INSERT INTO time_zone VALUES ("
                  + id
                  + ",'N');\nINSERT INTO time_zone_name VALUES ('"
                  + name
                  + "',"
                  + id
                  + ");\n")
          .append(types)
          .append(changes);
    }
    return sql.toString();
  }
}
