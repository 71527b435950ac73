package dev.ensuite.helpers.postgres.internal.rows;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.List;

/** A table with its rows and their places, as a cached database has it in a file. */
public record SavedTable(Table table, Layout layout, Content content) {
  public void write(DataOutputStream out, RowStore store, long anchor) throws IOException {
    out.writeLong(table.oid());
    for (List<String> names :
        List.of(
            List.of(table.name(), table.shown()),
            table.columns(),
            table.generated(),
            table.key())) {
      out.writeInt(names.size());
      for (String name : names) {
        out.writeUTF(name);
      }
    }
    for (boolean trait : List.of(table.kept(), table.reloadable(), table.logged())) {
      out.writeBoolean(trait);
    }
    out.writeInt(layout.file());
    Mark mark = layout.mark(anchor);
    for (long part : List.of(mark.rows(), mark.sum(), mark.newest())) {
      out.writeLong(part);
    }
    for (int block = 0; block < layout.blocks(); block++) {
      Page page = layout.page(block);
      for (int slot = 0; slot < page.ids.length; slot++) {
        if (page.writers[slot] != 0) {
          byte[] row = store.get(page.ids[slot]).getBytes(UTF_8);
          out.writeLong(Page.place(block, slot));
          out.writeInt(page.writers[slot]);
          out.writeInt(row.length);
          out.write(row);
        }
      }
    }
  }

  public static SavedTable read(DataInputStream in, RowStore store) throws IOException {
    long oid = in.readLong();
    List<String> names = names(in);
    List<String> columns = names(in);
    List<String> generated = names(in);
    List<String> key = names(in);
    Table table =
        new Table(
            oid,
            names.get(0),
            names.get(1),
            in.readBoolean(),
            in.readBoolean(),
            in.readBoolean(),
            columns,
            generated,
            key);
    int file = in.readInt();
    Mark mark = new Mark(in.readLong(), in.readLong(), in.readLong());
    if (!table.kept()) {
      return new SavedTable(table, Layout.only(mark, file), Content.EMPTY);
    }
    Layout layout = new Layout();
    Draft draft = new Draft(table, layout, file);
    long[] ids = new long[(int) mark.rows()];
    for (int i = 0; i < ids.length; i++) {
      long place = in.readLong();
      int writer = in.readInt();
      byte[] row = in.readNBytes(in.readInt());
      ids[i] = store.add(row, 0, row.length);
      draft.put(place, writer, ids[i]);
    }
    draft.commit();
    return new SavedTable(table, layout, Content.of(ids));
  }

  private static List<String> names(DataInputStream in) throws IOException {
    String[] names = new String[in.readInt()];
    for (int i = 0; i < names.length; i++) {
      names[i] = in.readUTF();
    }
    return List.of(names);
  }
}
