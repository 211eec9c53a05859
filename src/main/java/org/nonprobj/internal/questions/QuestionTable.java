package org.nonprobj.internal.questions;

import static org.nonprobj.internal.options.Faults.badInput;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.nonprobj.internal.csv.ReadOptions;
import org.nonprobj.internal.formula.Formula;
import org.nonprobj.internal.options.Notice;
import org.nonprobj.internal.options.Words;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Frame;
import org.nonprobj.internal.table.Spelling;

/** The table of questions, checked as far as it can be without the sample. */
public final class QuestionTable implements Serializable {
  /** Its columns. The last is for the user's own remarks. */
  static final List<String> COLUMNS =
      List.of("question", "title", "type", "columns", "base", "missing", "nets", "scores", "notes");

  private static final long serialVersionUID = 1;
  private static final int MOST_ROWS = 10_000;

  final List<QuestionRow> rows = new ArrayList<>();

  /** The doubts of its file's reader, such as a last row that looked like a note. */
  final transient List<Notice> doubts = new ArrayList<>();

  /** Reads a table of any types, as text. */
  public QuestionTable(Frame table) {
    if (table.rows() > MOST_ROWS) {
      throw badInput("`questions` has %s rows, and the limit is %s.", table.rows(), MOST_ROWS);
    }
    Map<String, Column.Categorical> cells = cells(table);
    Set<String> names = new HashSet<>();
    for (int i = 0; i < table.rows(); i++) {
      Map<String, String> line = new HashMap<>();
      for (Map.Entry<String, Column.Categorical> column : cells.entrySet()) {
        line.put(
            column.getKey(),
            Spelling.composed(column.getValue().level(i)).replace('\u00a0', ' ').strip());
      }
      if (!line.values().stream().allMatch(String::isEmpty)) {
        QuestionRow row = row(i + 1, name -> line.getOrDefault(name, ""));
        if (!names.add(row.name())) {
          throw badInput(
              "%s repeats a name. Give it one of its own, and its column under 'columns'.",
              QuestionRow.place(row.number(), row.name()));
        }
        rows.add(row);
      }
    }
    if (rows.isEmpty()) {
      throw badInput("`questions` has no rows. Give each question one.");
    }
  }

  private Map<String, Column.Categorical> cells(Frame table) {
    Map<String, Column.Categorical> cells = new HashMap<>();
    for (String header : table.names()) {
      String name = header.strip().toLowerCase(Locale.ROOT);
      Column.Categorical text = table.categories(header);
      doubts.addAll(table.notes(header).warnings());
      if (name.equals("notes")
          || (!name.equals("question") && text.usedLevels().stream().allMatch(String::isBlank))) {
        continue;
      }
      if (!COLUMNS.contains(name) || cells.put(name, text) != null) {
        throw badInput(
            "`questions` cannot use its column '%s'.%s Remarks belong in a column 'notes'.",
            header, Words.suggest(name, COLUMNS));
      }
    }
    if (!cells.containsKey("question")) {
      throw badInput("`questions` needs a column 'question', with the name of each.");
    }
    return cells;
  }

  private static QuestionRow row(int number, UnaryOperator<String> cell) {
    String name = cell.apply("question");
    if (name.isEmpty()) {
      throw badInput("Row %s of `questions` has no name under 'question'. Give it one.", number);
    }
    List<String> types = Stream.of(QuestionType.values()).map(String::valueOf).toList();
    String type = cell.apply("type").toLowerCase(Locale.ROOT);
    if (!type.isEmpty() && !types.contains(type)) {
      throw badInput(
          "%s has the unknown type '%s'.%s",
          QuestionRow.place(number, name), cell.apply("type"), Words.suggest(type, types));
    }
    UnaryOperator<String> straight = column -> Lists.straightQuotes(cell.apply(column));
    QuestionRow row =
        new QuestionRow(
            number,
            name,
            cell.apply("title"),
            type.isEmpty() ? null : QuestionType.valueOf(type.toUpperCase(Locale.ROOT)),
            straight.apply("columns"),
            straight.apply("base"),
            straight.apply("missing"),
            straight.apply("nets"),
            straight.apply("scores"));
    row.reading(() -> columnsOfBase(row));
    return row;
  }

  private static Set<String> columnsOfBase(QuestionRow row) {
    return row.base().isEmpty() ? Set.of() : Formula.columnsIn("base", row.base());
  }

  /** Returns the way to read its file: every cell is text, and only an empty one is missing. */
  public static ReadOptions asText(ReadOptions settings) {
    return settings.withCategorical(name -> true).withMissing(List.of());
  }

  /** Returns the questions' names. */
  public List<String> names() {
    return rows.stream().map(QuestionRow::name).toList();
  }

  /** Says whether any question has a base. */
  public boolean hasBases() {
    return rows.stream().anyMatch(row -> !row.base().isEmpty());
  }

  /** Returns the columns that the bases read. */
  public Set<String> columnsOfBases() {
    return rows.stream().flatMap(row -> columnsOfBase(row).stream()).collect(Collectors.toSet());
  }

  @Override
  public String toString() {
    return String.join(", ", names());
  }
}
