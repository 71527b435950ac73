package dev.ensuite.helpers.cases;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads CSV and TSV files as spreadsheets save them. The encoding, the delimiter and the header's
 * line are found from the content, and empty rows are left out. Cells stay text; only spaces
 * outside quotes are removed.
 */
public final class Table {
  private Table() {}

  /**
   * Returns the rows under the header.
   *
   * @throws IllegalArgumentException if the file is missing, has no row, is ambiguous or is over 64
   *     MB; the message gives the file, the line and the cause
   */
  public static List<Row> read(Path file) {
    return read(file, options());
  }

  /** Like {@link #read(Path)}, with each row {@linkplain Row#as bound} to a record. */
  public static <R extends Record> List<R> read(Path file, Class<R> type) {
    return read(file).stream().map(row -> row.as(type)).toList();
  }

  /** Like {@link #read(Path)}, and what the options state is not looked for. */
  public static List<Row> read(Path file, Options options) {
    return new TableReader(file, options).rows();
  }

  /** Returns options that state nothing. */
  public static Options options() {
    return new Options(null, null, 0, null, Plan.DEFAULT);
  }

  /** What a file does not make clear. It is immutable: each call returns new options. */
  public static final class Options {
    final @Nullable Charset charset;
    final @Nullable Character delimiter;
    final int headerLine;
    final @Nullable Character decimalMark;
    final Plan plan;

    private Options(
        @Nullable Charset charset,
        @Nullable Character delimiter,
        int headerLine,
        @Nullable Character decimalMark,
        Plan plan) {
      this.charset = charset;
      this.delimiter = delimiter;
      this.headerLine = headerLine;
      this.decimalMark = decimalMark;
      this.plan = plan;
    }

    /** States the encoding. */
    public Options charset(Charset encoding) {
      return new Options(encoding, delimiter, headerLine, decimalMark, plan);
    }

    /** States what stands between cells. */
    public Options delimiter(char between) {
      return new Options(charset, between, headerLine, decimalMark, plan);
    }

    /** States the header's line, counting from 1. */
    public Options headerLine(int line) {
      if (line < 1) {
        throw new IllegalArgumentException(
            "The header's line is " + line + ", but lines count from 1.");
      }
      return new Options(charset, delimiter, line, decimalMark, plan);
    }

    /** States whether numbers have a decimal point or a decimal comma, for {@link Row#as}. */
    public Options decimalMark(char mark) {
      if (mark != '.' && mark != ',') {
        throw new IllegalArgumentException("The decimal mark is '.' or ',', not '" + mark + "'.");
      }
      return new Options(charset, delimiter, headerLine, mark, plan);
    }

    /** Sets the most rows that there may be. */
    public Options limit(int most) {
      return new Options(charset, delimiter, headerLine, decimalMark, plan.upTo(most));
    }
  }
}
