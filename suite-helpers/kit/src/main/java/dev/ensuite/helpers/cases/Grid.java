package dev.ensuite.helpers.cases;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/** A file's cells as one delimiter splits them, and the table in them. */
final class Grid {
  private static final String ADVICE =
      " If the header or the delimiter is another, use Table.options().";

  private record Line(int number, List<String> cells, int filled) {
    static Line of(int number, List<String> cells) {
      return new Line(
          number, new Cells(cells), (int) cells.stream().filter(cell -> !cell.isBlank()).count());
    }

    int firstFilled() {
      return (int) cells.stream().takeWhile(String::isBlank).count();
    }
  }

  final char delimiter;
  private final Path file;
  private final Table.Options options;
  private final List<Line> lines = new ArrayList<>();

  /** Rows of quoted empty text. They are cases, unless the file quotes every cell. */
  private final List<Line> emptyTexts = new ArrayList<>();

  private boolean hasBareCell;
  private final List<Row> rows = new ArrayList<>();
  private final int header;
  private @Nullable IllegalArgumentException fault;

  /** It reads the rows that begin within {@code most} characters. */
  Grid(Path file, String text, char delimiter, Table.Options options, int most) {
    this.file = file;
    this.delimiter = delimiter;
    this.options = options;
    split(text, most);
    header = findHeader();
    try {
      if (fault == null) {
        build();
      }
    } catch (IllegalArgumentException e) {
      fault = e;
    }
  }

  private void split(String text, int most) {
    int start = 0;
    int above = 0;
    for (; above < options.headerLine - 1 && start < text.length(); above++) {
      int end = text.indexOf('\n', start);
      start = end < 0 ? text.length() : end + 1;
    }
    CSVFormat format =
        CSVFormat.RFC4180.builder().setDelimiter(delimiter).setIgnoreSurroundingSpaces(true).get();
    int number = above + 1;
    try (CSVParser parser = CSVParser.parse(text.substring(start), format)) {
      for (CSVRecord record : parser) {
        int from = start + (int) record.getCharacterPosition();
        if (from - start > most) {
          return;
        }
        Line line = Line.of(number, List.of(record.values()));
        number = above + (int) parser.getCurrentLineNumber() + 1;
        if (line.filled() > 0) {
          lines.add(line);
          hasBareCell = hasBareCell || hasBareCell(text, from);
        } else if (hasQuote(text, from)) {
          emptyTexts.add(line);
        }
        if (lines.size() + emptyTexts.size() > options.plan.limit() + 1000L) {
          return; // far enough to be refused, even under a long title
        }
      }
    } catch (IOException | UncheckedIOException e) {
      fault =
          TableReader.mistake(
              file,
              number,
              "a quoted cell is not closed, or has text after its closing quote. Write a quote"
                  + " inside a cell as \"\".");
    }
  }

  private boolean hasBareCell(String text, int from) {
    boolean quoted = false;
    for (int i = from; i < text.length() && (quoted || text.charAt(i) != '\n'); i++) {
      char c = text.charAt(i);
      if (c == '"') {
        quoted = !quoted;
      } else if (!quoted && c != delimiter && !Character.isWhitespace(c)) {
        return true;
      }
    }
    return false;
  }

  private static boolean hasQuote(String text, int from) {
    int end = text.indexOf('\n', from);
    return text.substring(from, end < 0 ? text.length() : end).contains("\"");
  }

  /** Above the header may be lines with one cell, and a narrower block that an empty line ends. */
  private int findHeader() {
    int widest = width();
    if (options.headerLine > 0 || widest < 2) {
      return 0;
    }
    int left = lines.stream().mapToInt(Line::firstFilled).min().orElse(0);
    int first = 0;
    while (lines.get(first).filled() == 1
        && (widest > 2 || lines.get(first).firstFilled() == left)) {
      first++;
    }
    int full = (int) lines.stream().takeWhile(line -> line.filled() < widest).count();
    boolean setApart =
        full > first
            && full + 1 < lines.size()
            && lines.get(full - 1).filled() <= 2
            && lines.get(full).number > lines.get(full - 1).number + 1
            && lines.get(first).firstFilled() == left
            && lines.get(first).filled() <= 2;
    return setApart ? full : first;
  }

  private void build() {
    List<Line> body =
        Stream.concat(lines.stream(), hasBareCell ? emptyTexts.stream() : Stream.empty())
            .filter(line -> line.number > headerLine())
            .sorted(Comparator.comparingInt(Line::number))
            .toList();
    if (body.isEmpty()) {
      throw TableReader.mistake(
          file, headerLine(), "there is no header with rows under it." + ADVICE);
    }
    options.plan.admit("The table " + file, body.size());
    List<String> top = lines.get(header).cells;
    List<Integer> named =
        IntStream.range(0, top.size()).filter(i -> !top.get(i).isBlank()).boxed().toList();
    List<String> names = named.stream().map(i -> top.get(i).strip()).toList();
    Map<String, Integer> places = new HashMap<>();
    for (String name : names) {
      if (places.putIfAbsent(Row.key(name), places.size()) != null) {
        throw TableReader.mistake(
            file, headerLine(), "the column '" + name + "' comes twice." + ADVICE);
      }
    }
    Row.Header shared =
        new Row.Header(file, headerLine(), names, places, delimiter, options.decimalMark);
    for (Line line : body) {
      if (line.cells.size() <= named.get(named.size() - 1)) {
        throw TableReader.mistake(
            file,
            line.number,
            "this row has "
                + line.cells.size()
                + " cells, too few for the columns "
                + names
                + " on line "
                + headerLine()
                + ". Give it a delimiter for each empty cell."
                + ADVICE);
      }
      Line kept =
          named.size() == line.cells.size()
              ? line
              : Line.of(line.number, named.stream().map(line.cells::get).toList());
      if (kept.filled() != line.filled()) {
        throw TableReader.mistake(
            file,
            line.number,
            "this row has a cell outside the columns "
                + names
                + " on line "
                + headerLine()
                + ". Name its column, or put quotes round text that holds the delimiter."
                + ADVICE);
      }
      if (names.size() > 1 && kept.cells.equals(names)) {
        throw TableReader.mistake(file, line.number, "the header comes again. Remove this line.");
      }
      rows.add(new Row(shared, line.number, kept.cells));
    }
  }

  int headerLine() {
    return lines.isEmpty() ? Math.max(1, options.headerLine) : lines.get(header).number;
  }

  int width() {
    return lines.stream().mapToInt(Line::filled).max().orElse(0);
  }

  long cellCount() {
    return lines.stream().mapToLong(line -> line.cells.size()).sum();
  }

  boolean isSound() {
    return fault == null;
  }

  /** Returns whether that line has as many cells as the header. */
  boolean fitsLine(int number) {
    return lines.stream()
        .anyMatch(
            line -> line.number == number && line.cells.size() == lines.get(header).cells.size());
  }

  /**
   * Whether the delimiter is more likely part of the values of one column, whose header this
   * reading takes for a title.
   */
  boolean splitsOneColumn(String text) {
    if (header == 0
        || lines.get(0).cells.size() > 1
        || headerLine() - lines.get(0).number > header) {
      return false; // no title, or one that is padded or set apart
    }
    List<String> top = lines.get(header).cells;
    boolean namesOverNumbers =
        rows.size() > 0
            && top.stream().noneMatch(Grid::isNumber)
            && lines.get(lines.size() - 1).cells.stream().anyMatch(Grid::isNumber);
    boolean prose =
        text.lines().skip(headerLine() - 1L).findFirst().orElse("").contains(delimiter + " ");
    return !namesOverNumbers && (prose || !isSound() || !lines.get(0).cells.get(0).contains(" "));
  }

  private static boolean isNumber(String cell) {
    return cell.matches("[-+]?\\d[\\d.,:/-]*");
  }

  List<Row> rows() {
    if (fault != null) {
      throw fault;
    }
    return List.copyOf(rows);
  }
}
