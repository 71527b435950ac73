package dev.ensuite.helpers.cases;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ensuite.Test;
import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import dev.ensuite.TestSuite;
import dev.ensuite.helpers.io.TestFiles;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

@TestSuite(parallel = true)
class TableTest {
  static final String PLAIN =
      "zip code,city,price\n01067,Dresden,3.50\n8001,\"Zürich, \"\"Altstadt\"\"\",12\n";

  enum Size {
    EXTRA_LARGE
  }

  record Town(String zipCode, BigDecimal price) {}

  record Typed(int n, Size size, boolean ok, LocalDate day, Long none) {}

  static Path file(TestScope t, String text, Charset charset) throws IOException {
    return TestFiles.create(t, TestFiles.randomName(t) + ".csv", text.getBytes(charset));
  }

  @Test
  void filesAsSpreadsheetsSaveThemGiveTheSameRows(TestGroup t) {
    String semicolons = PLAIN.replaceAll(",(?! )", ";");
    Map<String, byte[]> forms = new TreeMap<>();
    forms.put("BOM and CRLF", ("\uFEFF" + PLAIN.replace("\n", "\r\n")).getBytes(UTF_8));
    forms.put("UTF-16 TSV", ("\uFEFF" + semicolons.replace(';', '\t')).getBytes(UTF_16LE));
    forms.put("UTF-16 with no mark", PLAIN.getBytes(UTF_16BE));
    forms.put("Windows-1252", semicolons.getBytes(Charset.forName("windows-1252")));
    forms.put("sep line", ("sep=;\n" + semicolons).getBytes(UTF_8));
    forms.put("title", ("Towns,,\n,,\n" + PLAIN + ",,\n\n").getBytes(UTF_8));
    forms.put("title with a comma", ("Towns, March\n" + semicolons).getBytes(UTF_8));
    forms.put("two-cell title", ("Exported,today,\n,,\n" + PLAIN).getBytes(UTF_8));
    forms.put("names", PLAIN.replace("zip code,city", " ZIP_Code , City").getBytes(UTF_8));
    forms.put("empty columns", PLAIN.replaceAll("(?m)^(.+)$", ",$1,").getBytes(UTF_8));
    Cases.of(forms)
        .run(
            t,
            (s, bytes) -> {
              List<Row> rows = Table.read(TestFiles.create(s, "towns.csv", bytes));
              assertThat(rows).isEqualTo(Table.read(file(s, PLAIN, UTF_8)));
              assertThat(rows)
                  .map(row -> row.get("Zip Code") + " " + row.get("city"))
                  .containsExactly("01067 Dresden", "8001 Zürich, \"Altstadt\"");
            });
  }

  @Test
  void noCaseIsLostOrChanged(TestGroup t) {
    Map<String, List<String>> cells = new TreeMap<>();
    cells.put("a,b\nx,y\n\"\",\"\"\n,\nz,\n", List.of("x", "", "z"));
    cells.put("a\n\"\"\n\" \"\n", List.of("", " "));
    cells.put("\"a\",\"b\"\n\"x\",\"y\"\n\"\",\"\"\n", List.of("x"));
    cells.put("a,b\n\"x\r\ny\",5\" disk\n\"z\r\",\n", List.of("x\r\ny", "z\r"));
    cells.put("a,b\r\n\"x\r\ny\",1\r\n", List.of("x\ny"));
    cells.put(
        "a\nplain\nViewer (X11; Linux)\nReader (Mac; Intel)",
        List.of("plain", "Viewer (X11; Linux)", "Reader (Mac; Intel)"));
    cells.put("a\nred;green\nblue;black", List.of("red;green", "blue;black"));
    cells.put("a\n1;2\n3;4;5\n6", List.of("1;2", "3;4;5", "6"));
    cells.put("Towns\na;b\nx;1", List.of("x"));
    cells.put("Towns\n\na;b\nx;y", List.of("x"));
    cells.put("Our towns\na;b\nx;y", List.of("x"));
    Cases.of(cells.entrySet())
        .run(
            t,
            (s, entry) ->
                assertThat(Table.read(file(s, entry.getKey(), UTF_8)))
                    .map(row -> row.get("a"))
                    .isEqualTo(entry.getValue()));
  }

  static class Counts {
    public static void main(String[] args) {
      System.out.print(Table.read(Path.of(args[0])).size());
    }
  }

  @Test
  void aLargeFileLoadsInAFewTimesItsSize(TestScope t) throws Exception {
    String header = IntStream.range(0, 40).mapToObj(i -> "c" + i).collect(Collectors.joining(","));
    Path twentyMegabytes =
        file(t, header + ("\r\na;b|c" + ",1234".repeat(39)).repeat(100_000), UTF_8);
    Process jvm =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx120m",
                "-cp",
                System.getProperty("java.class.path"),
                Counts.class.getName(),
                twentyMegabytes.toString())
            .redirectErrorStream(true)
            .start();
    assertThat(jvm.getInputStream()).hasContent("100000");
  }

  @Test
  void rowsBindToRecords(TestScope t) throws Exception {
    assertThat(Table.read(file(t, "zip code;price\n01067;3,50\n2;4,00", UTF_8), Town.class))
        .startsWith(new Town("01067", new BigDecimal("3.50")));
    assertThat(
            Table.read(
                file(t, "n,size,ok,day,none\n7,Extra large,TRUE,2030-01-02,", UTF_8), Typed.class))
        .containsExactly(new Typed(7, Size.EXTRA_LARGE, true, LocalDate.of(2030, 1, 2), null));
    assertThat(
            Table.read(file(t, "zip code;price\n1;1,234", UTF_8), Table.options().decimalMark(','))
                .get(0)
                .as(Town.class)
                .price())
        .isEqualTo("1.234");
    assertThat(Table.read(file(t, "a\n\"x\ny\"\n\nz", UTF_8))).map(Row::line).containsExactly(2, 5);
  }

  @Test
  void whatIsAmbiguousNamesFileLineAndCause(TestGroup t) {
    Map<String, String> messages = new TreeMap<>();
    messages.put("zip code;price\n1;1.234", "line 2: \"1.234\" in the column 'price'");
    messages.put("zip code,price\n1,2\n3", "line 3: this row has 1 cells");
    messages.put("zip code,price\n1,2\n3,4,5", "line 3: this row has a cell outside");
    messages.put("zip code;price\n1;2,5\n3,5", "line 3: this row has 1 cells");
    messages.put("a;b,c\n1;2,5", "line 1: both ',' and ';'");
    messages.put("price,Price\n1,2", "line 1: the column 'Price' comes twice");
    messages.put("zip code,price\n1,\"2\n3,4", "line 2: a quoted cell");
    messages.put("zip code,price\n", "line 1: there is no header with rows");
    messages.put("", "line 1: there is no header with rows");
    messages.put(
        "zip,price\n1,2", "line 1: there is no column 'zipCode'. The columns are [zip, price]");
    messages.put("zip code,price\nМосква,2", "line 2: this is not UTF-8");
    Cases.of(messages.entrySet())
        .run(
            t,
            (s, entry) -> {
              Path file = file(s, entry.getKey(), Charset.forName("windows-1251"));
              assertThatThrownBy(() -> Table.read(file, Town.class))
                  .hasMessageContaining(file + ", " + entry.getValue());
            });
  }

  @Test
  void optionsSettleIt(TestScope t) throws Exception {
    Charset cyrillic = Charset.forName("windows-1251");
    Path file = file(t, "x;y\na;b,c\nМосква;2,5\n1;2,5", cyrillic);
    Table.Options options = Table.options().charset(cyrillic).delimiter(';').headerLine(2);
    assertThat(Table.read(file, options).get(0).get("a")).isEqualTo("Москва");
    assertThatThrownBy(() -> Table.read(file, options.limit(1)))
        .hasMessageContaining("more than 1 cases");
  }
}
