package dev.ensuite.helpers.cases;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds a table's delimiter, by reading the file with each and seeing which gives a table. */
final class TableReader {
  private static final Pattern DECLARED = Pattern.compile("(?i)\"?sep=(.)\"?[,;\t]*(?=\n)");

  private static final int SAMPLE_CHARS = 1_000_000;

  private final Path file;
  private final Table.Options options;

  TableReader(Path file, Table.Options options) {
    this.file = file;
    this.options = options;
  }

  static IllegalArgumentException mistake(Path file, int line, String what) {
    return new IllegalArgumentException(file + ", line " + line + ": " + what);
  }

  List<Row> rows() {
    String text = TableText.read(file, options.charset);
    Character delimiter = options.delimiter;
    Matcher declared = DECLARED.matcher(text);
    if (declared.lookingAt()) {
      delimiter = delimiter != null ? delimiter : Character.valueOf(declared.group(1).charAt(0));
      text = text.substring(declared.end());
    }
    if (delimiter == null) {
      Grid sample = choose(text);
      if (text.length() <= SAMPLE_CHARS) {
        return sample.rows();
      }
      delimiter = sample.delimiter;
    }
    return new Grid(file, text, delimiter, options, text.length()).rows();
  }

  private Grid choose(String text) {
    List<Grid> grids = new ArrayList<>();
    for (char delimiter : new char[] {',', ';', '\t', '|'}) {
      if (delimiter == ',' || text.indexOf(delimiter) >= 0) {
        grids.add(new Grid(file, text, delimiter, options, SAMPLE_CHARS));
      }
    }
    if (grids.get(0).width() == 1 && grids.get(0).isSound()) {
      grids.removeIf(grid -> ";|".indexOf(grid.delimiter) >= 0 && grid.splitsOneColumn(text));
    }
    List<Grid> wide =
        grids.stream()
            .filter(grid -> grid.width() > 1)
            .sorted(Comparator.comparingInt(Grid::headerLine))
            .toList();
    List<Grid> sound = wide.stream().filter(Grid::isSound).toList();
    if (sound.isEmpty()) {
      // One column, perhaps padded with delimiters; or a fault, which the likeliest reading names.
      return wide.isEmpty()
          ? Collections.max(
              grids, Comparator.comparing(Grid::isSound).thenComparingLong(Grid::cellCount))
          : Collections.max(wide, Comparator.comparingLong(Grid::cellCount));
    }
    Grid best = sound.get(0);
    for (Grid other : wide) {
      if (other.headerLine() < best.headerLine() && other.fitsLine(best.headerLine())) {
        return other; // the sound reading takes a faulty table's header for a title
      }
    }
    List<Grid> tied =
        sound.stream().filter(grid -> grid.headerLine() == best.headerLine()).toList();
    if (tied.size() == 1) {
      return best;
    }
    return tied.stream()
        .filter(grid -> grid.delimiter == '\t')
        .findFirst()
        .orElseThrow(
            () ->
                mistake(
                    file,
                    best.headerLine(),
                    "both '"
                        + best.delimiter
                        + "' and '"
                        + tied.get(1).delimiter
                        + "' could be the delimiter. Say which with"
                        + " Table.options().delimiter(c)."));
  }
}
