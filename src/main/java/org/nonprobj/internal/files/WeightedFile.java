package org.nonprobj.internal.files;

import static org.nonprobj.internal.options.Faults.badInput;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.nonprobj.internal.csv.CsvReader;
import org.nonprobj.internal.csv.WholeFile;
import org.nonprobj.internal.options.Notice;
import org.nonprobj.internal.options.Words;
import org.nonprobj.internal.table.Frame;

/** A sample's file with its weights, in the format that the copy's name asks for. */
public final class WeightedFile {
  private final Copy copy;
  // SPSS and spreadsheets ignore case.
  private final Set<String> taken = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);

  /**
   * Prepares the copy, and refuses one that its format cannot hold.
   *
   * @param table what was read from the file, of which only the names and the size count
   * @param added the columns of weights that are expected
   * @param doubts takes the warnings about what the copy changes
   */
  public WeightedFile(
      InputFile input,
      Dialect dialect,
      Frame table,
      String name,
      int added,
      Consumer<Notice> doubts) {
    taken.addAll(table.names());
    int rows = table.rows();
    if (ends(name, "sav")) {
      copy = input.spssCopy(dialect, rows, doubts);
    } else if (ends(name, "xlsx")) {
      copy = input.excelCopy(dialect, rows, added, doubts);
    } else {
      copy =
          (columns, bytes) ->
              input
                  .copy(dialect, doubts)
                  .write(
                      rows,
                      columns.stream().map(Copy.Added::name).toList(),
                      row -> columns.stream().mapToDouble(column -> column.values()[row]).toArray(),
                      bytes);
    }
  }

  /** Refuses a name that promises a format which is not written. */
  public static void checkName(String option, String name) {
    if (ends(name, "xls[bm]?|ods|zsav|dta|sas7bdat|parquet|zip")) {
      throw badInput(
          "`%s` must end in .csv, .sav or .xlsx, since the format of '%s' is not written.",
          option, name);
    }
  }

  private static boolean ends(String name, String extensions) {
    return name.matches("(?is).*\\.(" + extensions + ")(\\.gz)?");
  }

  /**
   * Copies a file that must have the rows of a fit's data, whole or not at all.
   *
   * @param weights on the data's rows: the weight, and then each replicate's
   * @return the warnings
   */
  public static List<Notice> write(
      Frame data, List<double[]> weights, Path from, Dialect dialect, Path file) {
    checkName("file", file.toString());
    if (Files.exists(from) && !Files.isRegularFile(from)) {
      throw badInput("`from` must be a regular file, since it is read more than once.");
    }
    InputFile input = InputFile.of(from, dialect);
    try {
      if (Files.exists(file) && Files.isSameFile(from, file)) {
        throw badInput("`file` would overwrite the file of `from`. Choose another name.");
      }
    } catch (IOException e) {
      throw CsvReader.unreadable(Words.quote(from.toString()), e);
    }
    Frame table =
        input.read(new Dialect(dialect.settings().withWanted(data::has), dialect.sheet()));
    SameRows.check(data, table);
    List<Notice> warnings = new ArrayList<>();
    WeightedFile copy =
        new WeightedFile(input, dialect, table, file.toString(), weights.size(), warnings::add);
    WholeFile.write(file, bytes -> copy.write(weights, bytes, warnings::add));
    return List.copyOf(new LinkedHashSet<>(warnings));
  }

  /**
   * Writes the copy, and leaves the stream open.
   *
   * @param weights on the file's rows: the weight, and then each replicate's
   * @param renamed takes the warning that their usual names were taken
   */
  public void write(List<double[]> weights, OutputStream bytes, Consumer<Notice> renamed)
      throws IOException {
    List<String> usual =
        IntStream.range(0, weights.size()).mapToObj(r -> r == 0 ? "weight" : "rep" + r).toList();
    // One suffix for all keeps the new columns a set.
    List<String> names =
        IntStream.iterate(1, k -> k + 1)
            .mapToObj(k -> usual.stream().map(name -> k == 1 ? name : name + "_" + k).toList())
            .filter(all -> all.stream().noneMatch(taken::contains))
            .findFirst()
            .orElseThrow();
    List<String> clash = usual.stream().filter(taken::contains).limit(1).toList();
    if (!clash.isEmpty()) {
      String kept = "The sample already has %s, which the copy keeps. The new weights are in %s.";
      renamed.accept(Notice.of("renamed_column", kept, clash, names));
    }
    List<Copy.Added> added = new ArrayList<>();
    for (int r = 0; r < names.size(); r++) {
      String title = r == 0 ? "Weight" : "Replicate weight " + r;
      added.add(new Copy.Added(names.get(r), title + " from nonprobj", weights.get(r)));
    }
    copy.write(added, bytes);
  }
}
