package dev.ensuite.helpers.mariadb.internal.log;

import dev.ensuite.helpers.mariadb.internal.schema.Column;
import dev.ensuite.helpers.mariadb.internal.schema.Name;
import dev.ensuite.helpers.mariadb.internal.schema.Table;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds the keys in the logged rows of one table. What it cannot read counts as any row. */
final class RowImages {
  // MariaDB writes the first form of each event, and MySQL the second.
  private static final Set<Integer> INSERTS = Set.of(23, 30);
  private static final Set<Integer> UPDATES = Set.of(24, 31, 39);
  private static final Set<Integer> DELETES = Set.of(25, 32);
  private static final int SECOND_FORM = 30;
  private static final int PARTIAL_UPDATE = 39;

  private final Name name;
  private final List<Column> key;
  private final List<Field> fields = new ArrayList<>();

  /** The event is a table map, at its count of columns. */
  RowImages(Name name, @Nullable Table table, ByteBuffer map) {
    this.name = name;
    this.key =
        table == null ? List.of() : table.rowKey().stream().map(table.columns()::get).toList();
    byte[] types = new byte[packed(map)];
    map.get(types);
    packed(map);
    for (byte type : types) {
      fields.add(Field.read(type & 0xFF, map));
    }
  }

  static boolean reads(int type) {
    return INSERTS.contains(type) || UPDATES.contains(type) || DELETES.contains(type);
  }

  /** No count in these events needs more than three bytes. */
  private static int packed(ByteBuffer in) {
    int first = in.get() & 0xFF;
    return first < 251 ? first : (int) Field.number(in, first - 250);
  }

  private static BitSet bits(ByteBuffer in, int count) {
    byte[] bytes = new byte[(count + 7) / 8];
    in.get(bytes);
    return BitSet.valueOf(bytes).get(0, count);
  }

  void read(int type, ByteBuffer event, Writes writes) {
    Touch touch = writes.of(name);
    boolean updates = UPDATES.contains(type);
    touch.certain = true;
    touch.deleted |= DELETES.contains(type);
    touch.updated |= updates;
    if (key.isEmpty()
        || type == PARTIAL_UPDATE
        || touch.hasAnyRow()
        || !readKeys(type, event, touch)) {
      touch.addAnyRow();
      touch.rekeyed |= updates;
    }
  }

  private boolean readKeys(int type, ByteBuffer event, Touch touch) {
    try {
      if (type >= SECOND_FORM) {
        event.position(event.position() + (event.getShort(event.position()) & 0xFFFF));
      }
      int count = packed(event);
      BitSet before = bits(event, count);
      BitSet after = UPDATES.contains(type) ? bits(event, count) : null;
      while (event.hasRemaining()) {
        List<String> first = keyOf(event, before);
        List<String> second = after == null ? first : keyOf(event, after);
        touch.add(first);
        touch.add(second);
        touch.rekeyed |= !first.equals(second);
      }
      return true;
    } catch (IllegalArgumentException
        | BufferUnderflowException
        | IndexOutOfBoundsException unknown) {
      return false;
    }
  }

  private List<String> keyOf(ByteBuffer row, BitSet present) {
    BitSet nulls = bits(row, present.cardinality());
    List<String> values = new ArrayList<>(key.size());
    int seen = 0;
    for (int place = present.nextSetBit(0); place >= 0; place = present.nextSetBit(place + 1)) {
      if (!nulls.get(seen++)) {
        Field field = fields.get(place);
        int length = field.length(row);
        if (values.size() < key.size() && key.get(values.size()).place() == place) {
          values.add(field.value(key.get(values.size()), row.slice(row.position(), length)));
        }
        row.position(row.position() + length);
      }
    }
    if (values.size() < key.size()) {
      throw new IllegalArgumentException("The image lacks the key");
    }
    return values;
  }
}
