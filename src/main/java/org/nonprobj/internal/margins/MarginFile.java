package org.nonprobj.internal.margins;

import static org.nonprobj.internal.options.Faults.badInput;
import static org.nonprobj.internal.table.Column.Categorical.ofText;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.nonprobj.BadInputException;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Frame;

/**
 * Margins as people keep them: a variable named only in its first row or above it, percent signs,
 * total rows, and columns of notes.
 */
public final class MarginFile {
  private static final String TOTAL = "(?i)(grand |sub-?)?totals?:?|sum:?";

  private record Row(String variable, String level, double amount) {}

  private MarginFile() {}

  /** Returns the variable, the level and the amount of each margin's cell. */
  public static Frame tidy(Frame file) {
    List<Row> rows = rows(file);
    List<Row> cells = new ArrayList<>();
    List<Row> totals = new ArrayList<>();
    String variable = "";
    for (int i = 0; i < rows.size(); i++) {
      Row row = rows.get(i);
      boolean named = !row.variable.isEmpty() && !row.variable.matches(TOTAL);
      variable = named ? row.variable : variable;
      Row next = i + 1 < rows.size() ? rows.get(i + 1) : null;
      boolean heading = next != null && next.variable.isEmpty() && !next.level.isEmpty();
      boolean total =
          row.level.isEmpty()
              ? !named || heading || Double.isNaN(row.amount)
              : row.level.matches(TOTAL);
      (total ? totals : cells).add(new Row(variable, row.level, row.amount));
    }
    totals.forEach(total -> checkTotal(total, cells));
    Map<String, Column> columns = new LinkedHashMap<>();
    columns.put("variable", ofText(cells.stream().map(Row::variable).toArray(String[]::new)));
    columns.put("level", ofText(cells.stream().map(Row::level).toArray(String[]::new)));
    columns.put("amount", new Column.Numeric(cells.stream().mapToDouble(Row::amount).toArray()));
    return Frame.of(cells.size(), columns);
  }

  private static void checkTotal(Row total, List<Row> cells) {
    List<Row> own = cells.stream().filter(row -> row.variable.equals(total.variable)).toList();
    if (own.isEmpty() && !total.variable.isEmpty()) {
      throw badInput(
          "`pop_margins` names '%s', but gives it no level and no mean. Complete it or remove it.",
          total.variable);
    }
    double sum = own.stream().filter(row -> !row.level.isEmpty()).mapToDouble(Row::amount).sum();
    if (sum > 0 && Math.abs(sum / total.amount - 1) > Margin.SLACK) {
      throw badInput(
          "In `pop_margins`, '%s' adds up to %s, but its total, or a row without a level, is %s."
              + " Check its amounts, and give every level: it has %s.",
          total.variable, sum, total.amount, own.stream().map(Row::level).toList());
    }
  }

  private static List<Row> rows(Frame frame) {
    List<String> rest = new ArrayList<>(frame.names());
    String variable = take(rest, "variable", frame);
    String level = take(rest, "level", frame);
    if (rest.size() > 1) {
      rest.removeIf(name -> Arrays.stream(amounts(frame, name)).allMatch(Double::isNaN));
    }
    if (rest.size() != 1) {
      throw shapeless(frame);
    }
    List<String> variables = Margins.texts(frame, variable);
    List<String> levels = Margins.texts(frame, level);
    List<String> spelt = Margins.texts(frame, rest.get(0));
    double[] amounts = amounts(frame, rest.get(0));
    List<Row> rows = new ArrayList<>();
    for (int i = 0; i < amounts.length; i++) {
      // A mean of 48% is 0.48, where levels are rescaled by their sum.
      boolean mean = levels.get(i).isEmpty() && !variables.get(i).isEmpty();
      boolean share = mean && spelt.get(i).endsWith("%") && amounts[i] != 100;
      rows.add(new Row(variables.get(i), levels.get(i), share ? amounts[i] / 100 : amounts[i]));
    }
    return rows;
  }

  /** Removes and returns the column of this name, or else the first that has no other role. */
  private static String take(List<String> names, String role, Frame frame) {
    String name =
        Stream.concat(
                names.stream().filter(role::equalsIgnoreCase),
                names.stream().filter(other -> !other.equalsIgnoreCase("level")))
            .findFirst()
            .orElseThrow(() -> shapeless(frame));
    names.remove(name);
    return name;
  }

  private static BadInputException shapeless(Frame frame) {
    return badInput(
        "`pop_margins` needs a header, and columns for the variable, the level and one amount, but"
            + " %s has %s.",
        frame.description(), frame.names());
  }

  private static double[] amounts(Frame frame, String name) {
    return frame.stored(name) instanceof Column.Numeric numbers
        ? numbers.values()
        : frame.categories(name).byLevel(MarginFile::amount);
  }

  // Beside percentages, a comma before three digits may mark thousands, and is not guessed at.
  private static double amount(String text) {
    return Margins.amount(text.strip().replaceFirst(",(?=\\d*\\h*%$|\\d{1,2}$)", "."));
  }
}
