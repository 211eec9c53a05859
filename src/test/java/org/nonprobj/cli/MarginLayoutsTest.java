package org.nonprobj.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.nonprobj.BadInputException;
import org.nonprobj.Csv;
import org.nonprobj.Nonprob;
import org.nonprobj.Table;
import org.nonprobj.io.DataFiles;

class MarginLayoutsTest {
  private static final String WEIGHT = "weight --target y --total-error FALSE --format json";
  private static final String SEX = "Female,52\nMale,48\n";
  private static final String AGE = "18-29,20\n30-44,25\n45-64,35\n65+,20\n";

  /** The mean of y, which is 0 or 1 in each cell, when the sample is raked to the two margins. */
  private static final double RAKED = 0.52 * (0.2 + 0.25) + 0.48 * 0.2;

  private static final double CROSSED = 0.09 + 0.13 + 0.08;

  @TempDir Path folder;
  private Path sample;

  // The cells are of one size, so raking gives each the product of its margins.
  @BeforeEach
  void writeSample() throws IOException {
    StringBuilder rows = new StringBuilder("sex,age,y\n");
    List<String> ages = List.of("18-29", "30-44", "45-64", "65+");
    for (int i = 0; i < 64; i++) {
      boolean y = i % 8 == 0 || i % 8 == 2 || i % 8 == 7;
      rows.append(i % 2 == 0 ? "Female," : "Male,").append(ages.get(i / 2 % 4));
      rows.append(y ? ",1\n" : ",0\n");
    }
    sample = write("sample.csv", rows.toString());
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  /** Writes a sheet for each name and its delimited text. Indents become a style of the cell. */
  private Path workbook(String... sheets) throws IOException {
    Path file = folder.resolve("margins.xlsx");
    try (OutputStream bytes = Files.newOutputStream(file);
        Workbook book = new Workbook(bytes, "test", "1.0")) {
      for (int s = 0; s < sheets.length; s += 2) {
        Worksheet sheet = book.newWorksheet(sheets[s]);
        List<List<String>> rows = cells(sheets[s + 1]);
        for (int i = 0; i < rows.size(); i++) {
          for (int k = 0; k < rows.get(i).size(); k++) {
            String cell = rows.get(i).get(k);
            if (cell.matches("[\\d.]+%")) {
              sheet.value(i, k, Double.parseDouble(cell.replace("%", "")) / 100);
              sheet.style(i, k).format("0%").set();
            } else if (cell.matches("\\d[\\d.]*")) {
              sheet.value(i, k, Double.parseDouble(cell));
            } else if (!cell.isEmpty()) {
              sheet.value(i, k, cell.stripLeading());
              sheet.style(i, k).indent(cell.startsWith(" ") ? 1 : 0).set();
            }
          }
        }
      }
    }
    return file;
  }

  private static List<List<String>> cells(String text) throws IOException {
    CSVFormat format =
        CSVFormat.RFC4180.builder().setDelimiter(text.contains(";") ? ';' : ',').get();
    try (CSVParser parser = CSVParser.parse(text, format)) {
      return parser.stream().map(CSVRecord::toList).toList();
    }
  }

  /** Returns the cells as columns of text, under the names that R would give them. */
  private static Table table(String text) throws IOException {
    List<List<String>> rows = cells(text);
    Table.Builder table = Table.builder();
    for (int k = 0; k < rows.get(0).size(); k++) {
      int column = k;
      String name = rows.get(0).get(k);
      table.text(
          name.isEmpty() ? "X" + k : name + " ".repeat(k),
          rows.stream()
              .skip(1)
              .map(row -> column < row.size() ? row.get(column) : "")
              .toArray(String[]::new));
    }
    return table.build();
  }

  private Shell weight(Object... more) {
    return Shell.run(WEIGHT, Stream.concat(Stream.of("--data", sample), Stream.of(more)).toArray());
  }

  private double poll(Table margins) {
    return Nonprob.poll(Csv.read(sample), margins).target("~ y").fit().estimate("y").mean();
  }

  static Stream<Arguments> layouts() throws IOException {
    return Stream.of(Files.readString(Path.of("test-fixtures/margins/layouts.txt")).split("\n## "))
        .skip(1)
        .map(layout -> Arguments.of((Object[]) layout.split(" => |\n", 3)));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("layouts")
  void eachLayoutGivesTheCleanMarginsOrAnError(String name, String expected, String text)
      throws IOException {
    Path csv = write("margins.csv", text);
    if (expected.startsWith("refused: ")) {
      String message = expected.substring("refused: ".length());
      weight("--margins", csv).assertRefused(message);
      assertThatThrownBy(() -> poll(DataFiles.readMargins(csv)))
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining(message);
      assertThatThrownBy(() -> poll(table(text))).hasMessageContaining(message);
      return;
    }
    double mean = expected.equals("crossing") ? CROSSED : RAKED;
    for (Path file : List.of(csv, workbook("Sheet1", text))) {
      Shell shell = weight("--margins", file);
      assertThat(shell.estimate("mean")).as(name).isCloseTo(mean, within(1e-7));
      assertThat(shell.json().get("warnings").findValuesAsText("code")).isSubsetOf("column_case");
      assertThat(poll(DataFiles.readMargins(file))).isCloseTo(mean, within(1e-7));
    }
    // A table's names are its header.
    if (!name.endsWith("no header")) {
      assertThat(poll(table(text))).isCloseTo(mean, within(1e-7));
    }
  }

  @Test
  void severalFilesAndSheetsAreReadAsOne() throws IOException {
    Path sex = write("first.csv", "sex,percent\n" + SEX);
    Path age = write("age.csv", "level,percent\n" + AGE);
    assertThat(weight("--margins", sex, "--margins", age).estimate("mean"))
        .isCloseTo(RAKED, within(1e-7));
    assertThat(poll(DataFiles.readMargins(List.of(sex, age)))).isCloseTo(RAKED, within(1e-7));
    Path book =
        workbook(
            "Notes",
            "Published,2022\nVersion,3",
            "sex",
            "Category,Percent\n" + SEX,
            "Empty",
            "",
            "age",
            "Age group,Percent\n" + AGE);
    assertThat(weight("--margins", book).estimate("mean")).isCloseTo(RAKED, within(1e-7));
    assertThat(DataFiles.readMargins(book).levels("variable")).containsExactly("age", "sex");
    assertThat(DataFiles.readMargins(book, Csv.Options.defaults(), "sex").rows()).isEqualTo(2);
    weight("--margins", sex, "--margins", book)
        .assertRefused("gives 'sex' in both 'first.csv' and sheet 'sex' of 'margins.xlsx'");
    weight("--margins", workbook("2011", "sex,%\n" + SEX, "2021", "sex,%\n" + SEX))
        .assertRefused("choose a --sheet");
    weight("--margins", workbook("sex", "sex,%\n" + SEX, "age", "age,%\n18-29,\n30+,"))
        .assertRefused("but sheet 'age' of 'margins.xlsx' has");
  }

  @ParameterizedTest
  @CsvSource({"UTF-8", "windows-1252"})
  void bytesThatAreNotTextAreRefusedInAnyEncoding(String encoding) throws IOException {
    byte[] bytes = ("sex,percent\n" + SEX + "X\201,0\n").getBytes(StandardCharsets.ISO_8859_1);
    Path margins = Files.write(folder.resolve("margins.csv"), bytes);
    weight("--margins", margins, "--margins-encoding", encoding)
        .assertRefused("Line 4 of 'margins.csv' has bytes that are not text");
  }

  @Test
  void aHeadingWithACapitalServesAFlagWithout() throws IOException {
    Path margins = write("margins.csv", "Sex,percent\n" + SEX + "\nAge,percent\n" + AGE);
    assertThat(weight("--margins", margins, "--by", "sex").estimate("mean"))
        .isCloseTo(RAKED, within(1e-7));
  }

  @Test
  void anUnnamedVariableIsTheOneColumnThatHasItsLevels() throws IOException {
    Path margins = write("margins.csv", ",percent\n" + SEX);
    String rows = "Female,Male,1\nMale,Female,0\nFemale,Female,1\n";
    sample = write("sample.csv", "q1,q2,y\n" + rows);
    weight("--margins", margins).assertRefused("and 'q1', 'q2' all have them");
    sample = write("sample.csv", "q1,q2,y\n" + rows.replaceAll(",\\w+,", ",a,"));
    Shell shell = weight("--margins", margins);
    assertThat(shell.estimate("mean")).isCloseTo(0.52, within(1e-7));
    assertThat(shell.out()).contains("margin_matched", "taken as those of 'q1'");
    sample = write("sample.csv", "smoker,y\nYes,1\nNo,0\n");
    weight("--margins", write("margins.csv", ",percent\nYes,20\nNo,80\n"))
        .assertRefused("does not say which variable");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      value = {
        "v,l,n|a,yes,200|a,no,800|b,yes,300|b,no,700 # a yes 200|a no 800|b yes 300|b no 700",
        "sex,age,n|F,18-29,200|F,30+,300|M,18-29,250|M,30+,250"
            + " # sex:age F:18-29 200|sex:age F:30+ 300|sex:age M:18-29 250|sex:age M:30+ 250",
        "a,b,n|u,x,200|u,y,300|v,x,100|v,y,150 # a:b u:x 200|a:b u:y 300|a:b v:x 100|a:b v:y 150",
        "sex,region,n|1,1,200|1,2,300|2,1,100|2,2,150"
            + " # sex:region 1:1 200|sex:region 1:2 300|sex:region 2:1 100|sex:region 2:2 150",
        "v,l,n|a,1,50|,2,50|b,,47 # a 1 50|a 2 50|b  47",
        "variable,value,share|a,1,0.4|a,2,0.6 # a 1 0.4|a 2 0.6",
        "variable,level,share|a,NA,47|b,NA,48% # a  47|b  0.48",
        "variable,level,share|source,panel,60|source,river,40 # source panel 60|source river 40",
        "v,l,p|a,None,25|a,Some,25|a,All,50 # a None 25|a Some 25|a All 50",
        "v,l,n|a,None,700|a,Partial,200|a,Total,100 # a None 700|a Partial 200|a Total 100",
        "region,n|N,500|S,250|E,250 # region N 500|region S 250|region E 250",
        "v,l,n,|a,x,60,0.3|a,y,40,7 # a x 60|a y 40",
        "v,l,%,n|a,x,33,3331|a,y,33,3334|a,z,32,3235 # a x 3331|a y 3334|a z 3235",
        "v;l;n|a;1,5;60|a;2;40 # a 1.5 60|a 2 40",
        "n_children,percent|0,60|1,40 # n_children 0 60|n_children 1 40",
        "sex,n_kids,n|F,0,200|F,1,300|M,0,150|M,1,100"
            + " # sex:?n_kids F:0 200|sex:?n_kids F:1 300|sex:?n_kids M:0 150|sex:?n_kids M:1 100",
        "a/b,N,SE,W|x,200,300,400 # a:b x:N 200|a:b x:SE 300|a:b x:W 400",
        "v,l,n|a,None,250|a,Some,250|a,All,500 # a None 250|a Some 250|a All 500",
        "v,l,n|note,,|,x,50|,y,50 # note x 50|note y 50",
        "v,l,n|a,01,60|a,02,40 # a 01 60|a 02 40"
      })
  void lookalikesAreToldApart(String text, String expected) throws IOException {
    assertThat(rows(DataFiles.readMargins(write("margins.csv", text.replace('|', '\n')))))
        .containsExactly(expected.split("\\|"));
  }

  private static List<String> rows(Table margins) {
    return IntStream.range(0, margins.rows())
        .mapToObj(
            i ->
                "%s %s %s"
                    .formatted(
                        margins.text("variable")[i],
                        margins.text("level")[i],
                        String.valueOf(margins.numbers("amount")[i]).replaceFirst("\\.0$", "")))
        .toList();
  }

  @Test
  void anyMixOfOrnamentsLeavesRandomMarginsAsTheyAre() throws IOException {
    for (int seed = 0; seed < 400; seed++) {
      Random random = new Random(seed);
      Map<String, int[]> margins = new LinkedHashMap<>();
      IntStream.rangeClosed(0, random.nextInt(3)).forEach(v -> margins.put("q" + v, split(random)));
      int form = random.nextInt(4);
      boolean percent = random.nextBoolean();
      boolean totals = random.nextBoolean();
      boolean coded = random.nextBoolean();
      String amounts = percent ? ",N,%" : ",N";
      List<String> lines =
          new ArrayList<>(random.nextBoolean() ? List.of("Targets", "") : List.of());
      lines.add(List.of("v,l" + amounts, ",Category" + amounts, amounts, "").get(form));
      List<String> expected = new ArrayList<>();
      margins.forEach(
          (name, counts) -> {
            lines.addAll(form < 2 ? List.of() : List.of(form == 2 ? name : name + amounts));
            for (int k = 0; k < counts.length + (totals ? 1 : 0); k++) {
              int count = k < counts.length ? counts[k] : 10_000;
              String level = k == counts.length ? "Total" : (coded ? "" : "answer ") + (k + 1);
              String first = form > 1 ? "" : form == 1 && k > 0 ? "," : name + ",";
              lines.add(
                  first
                      + level
                      + ","
                      + count
                      + (percent ? "," + Math.round(count / 10.0) / 10.0 : ""));
              expected.addAll(
                  k < counts.length ? List.of(name + " " + level + " " + count) : List.of());
            }
            lines.addAll(Collections.nCopies(random.nextInt(2), ""));
          });
      lines.addAll(Collections.nCopies(random.nextInt(2), "Source: a register"));
      String text = lines.stream().collect(Collectors.joining("\n", "", "\n"));
      assertThat(rows(DataFiles.readMargins(write("margins.csv", text))))
          .as(text)
          .isEqualTo(expected);
    }
  }

  /** Splits 10,000 people into levels, some of which add up to others. */
  private static int[] split(Random random) {
    int[] counts = new int[2 + random.nextInt(4)];
    int unit = random.nextBoolean() ? 1250 : 1;
    IntStream.range(0, 10_000 / unit)
        .forEach(i -> counts[i < counts.length ? i : random.nextInt(counts.length)] += unit);
    return counts;
  }
}
