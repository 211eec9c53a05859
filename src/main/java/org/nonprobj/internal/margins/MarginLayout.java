package org.nonprobj.internal.margins;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nonprobj.internal.margins.MarginSheet.Cell;
import org.nonprobj.internal.margins.MarginSheet.Line;

/**
 * Finds the variable and the levels of each amount in a table. It is a list with a column of
 * variables, a single column of levels under headings, or a crossing, long or as a grid.
 */
final class MarginLayout {
  private static final String CROSSES = "\\h*[\\\\/:×]\\h*|\\h+(x|by)\\h+";

  private final MarginBlock block;
  private final MarginColumns columns;
  private final String title;
  private final Predicate<String> inSample;
  private final List<Entry> entries = new ArrayList<>();
  private final boolean list;
  private List<Integer> amounts;

  /**
   * One row of amounts, or one cell of a grid.
   *
   * @param levels one for each variable; an empty one makes the entry a total, unless it is a mean
   */
  record Entry(List<String> variables, List<String> levels, List<Cell> amounts, boolean mean) {
    String variable() {
      return String.join(":", variables);
    }

    String level() {
      return String.join(":", levels);
    }
  }

  /** Reads a table. {@code title} is that of its sheet. */
  MarginLayout(MarginBlock block, String title, boolean inFile, Predicate<String> inSample) {
    this.block = block;
    this.title = title;
    this.inSample = inSample;
    columns = new MarginColumns(block, inFile, inSample);
    amounts = columns.amounts();
    list = !amounts.isEmpty() && columns.labels.size() == 2 && listsVariables();
    if (list) {
      readList();
    } else if (!amounts.isEmpty()) {
      Map<String, Integer> across = across();
      if (across.isEmpty() && columns.labels.size() == 1) {
        readColumn();
      } else {
        readCrossing(across);
      }
    }
  }

  /** Says whether the table has a column of variables. */
  boolean isList() {
    return list;
  }

  List<Entry> entries() {
    return entries;
  }

  /** Returns the caption of each entry's amounts. */
  List<String> captions() {
    return amounts.isEmpty() ? List.of("") : amounts.stream().map(columns::caption).toList();
  }

  private String caption(int label) {
    return columns.caption(columns.labels.get(label));
  }

  private String label(Line line, int label) {
    return columns.label(line, columns.labels.get(label));
  }

  private List<Cell> amounts(Line line) {
    return amounts.stream().map(line::cell).toList();
  }

  private boolean hasNoAmount(Line line) {
    return amounts(line).stream().allMatch(cell -> cell.text().isEmpty());
  }

  /** Tells a column of variables beside their levels from two variables that are crossed. */
  private boolean listsVariables() {
    List<String> firsts =
        columns.cells(columns.labels.get(0)).stream().map(Cell::text).distinct().toList();
    if (inSample.test(caption(0)) && !firsts.stream().allMatch(inSample)) {
      return Captions.VARIABLE.fits(caption(0)) && Captions.LEVEL.fits(caption(1));
    }
    if (Captions.VARIABLE.fits(caption(0))
        || label(block.body().get(0), 0).isEmpty()
        || firsts.stream().anyMatch(inSample)) {
      return true;
    }
    if (Captions.USUAL.fits(caption(0))
        || Captions.USUAL.fits(caption(1))
        || inSample.test(caption(1))
        || columns.isNumeric(columns.labels.get(0))) {
      return false;
    }
    return Captions.LEVEL.fits(caption(1))
        || columns.cells(columns.labels.get(1)).isEmpty()
        || addsUpAsList(Captions.TOTAL)
        || addsUpAsList(Captions.WHOLE);
  }

  /** Says whether each first label has levels of its own, or at least the same total. */
  private boolean addsUpAsList(Captions totals) {
    Map<String, Double> sums = new LinkedHashMap<>();
    List<String> levels = new ArrayList<>();
    List<String> above = List.of();
    for (Line line : block.body()) {
      List<String> own = columns.labels(line, above);
      above = own.get(0).isEmpty() ? above : own;
      if (!own.get(1).isEmpty() && own.stream().noneMatch(totals::fits)) {
        sums.merge(own.get(0), amounts(line).get(0).number(), Double::sum);
        levels.add(own.get(1));
      }
    }
    List<Double> counts = sums.values().stream().filter(sum -> !Margin.isWhole(sum)).toList();
    return !sums.isEmpty()
        && (4 * new HashSet<>(levels).size() > 3 * levels.size()
            || counts.stream().allMatch(sum -> Margin.near(sum, counts.get(0))));
  }

  private void readList() {
    List<Line> body = block.body();
    // The header may be the first variable's heading.
    boolean headed = label(body.get(0), 0).isEmpty() && !label(body.get(0), 1).isEmpty();
    String variable = headed && !Captions.VARIABLE.fits(caption(0)) ? caption(0) : "";
    for (int i = 0; i < body.size(); i++) {
      Line line = body.get(i);
      String name = label(line, 0);
      String level = label(line, 1);
      boolean total = Captions.TOTAL.fits(name) && (level.isEmpty() || Captions.WHOLE.fits(level));
      boolean named = !name.isEmpty() && (!total || inSample.test(name));
      Line next = i + 1 < body.size() ? body.get(i + 1) : Line.BLANK;
      boolean heading = label(next, 0).isEmpty() && !label(next, 1).isEmpty();
      boolean figures = amounts(line).stream().anyMatch(Cell::isNumber);
      if (figures || heading || !level.isEmpty() || !isProse(name)) {
        variable = !named ? variable : name.endsWith(":") ? Captions.unitless(name) : name;
        boolean mean = named && level.isEmpty() && !heading && figures;
        entries.add(new Entry(List.of(variable), List.of(level), amounts(line), mean));
      }
    }
  }

  // A lone word is more likely a variable or a level that lacks its amounts than a note.
  private static boolean isProse(String text) {
    return text.isEmpty() || text.contains(" ");
  }

  private void readColumn() {
    List<Line> body = block.body();
    Set<Integer> headings = headings();
    // The population's total may come before the first heading.
    boolean overall = Captions.WHOLE.fits(label(body.get(0), 0)) && headings.contains(1);
    String variable = overall ? "" : name(0, true);
    for (int i = 0; i < body.size(); i++) {
      Line line = body.get(i);
      String label = label(line, 0);
      boolean heads = headings.contains(i) && i + 1 < body.size() && !headings.contains(i + 1);
      if (heads || (headings.contains(i) && !isProse(label))) {
        variable = Captions.unitless(label);
        entries.add(new Entry(List.of(variable), List.of(""), amounts(line), false));
      } else if (!headings.contains(i)) {
        entries.add(new Entry(List.of(variable), List.of(label), amounts(line), false));
      }
    }
  }

  /** Returns the rows that name a variable. They have no amount, or else that of its total. */
  private Set<Integer> headings() {
    List<Line> body = block.body();
    Set<Integer> bare = new HashSet<>();
    double[] values = new double[body.size()];
    for (int i = 0; i < values.length; i++) {
      String label = label(body.get(i), 0);
      boolean sum = Captions.WHOLE.fits(label);
      if (hasNoAmount(body.get(i)) && !sum) {
        bare.add(i);
      }
      values[i] =
          sum || label.isEmpty() || bare.contains(i) ? 0 : amounts(body.get(i)).get(0).number();
    }
    int[] rows = IntStream.range(0, values.length).filter(i -> values[i] != 0).toArray();
    if (rows.length == 0
        || bare.stream().anyMatch(i -> i < rows[rows.length - 1])
        || inSample.test(caption(0))
        || Margin.isWhole(IntStream.of(rows).mapToDouble(i -> values[i]).sum())) {
      return bare;
    }
    double total = values[rows[0]];
    int[] tops = IntStream.of(rows).filter(i -> Margin.near(values[i], total)).toArray();
    boolean named = !Captions.isUnsure(name(0, true));
    for (int k = 0; k < tops.length; k++) {
      int end = k + 1 < tops.length ? tops[k + 1] : values.length;
      double sum = IntStream.range(tops[k] + 1, end).mapToDouble(i -> values[i]).sum();
      // Counts of 500, 250 and 250 may as well be three levels.
      if (!Margin.near(sum, total) || (named && tops.length == 1)) {
        return bare;
      }
    }
    IntStream.of(tops).forEach(bare::add);
    return bare;
  }

  /** Returns the variable of a column of labels. A title can name only the first. */
  private String name(int label, boolean titled) {
    String caption = caption(label);
    boolean sure = titled && !title.isEmpty() && !Captions.isUnsure(title);
    if (inSample.test(caption)) {
      return caption;
    }
    if (!caption.isEmpty()
        && !Captions.LEVEL.fits(caption)
        && !Captions.VARIABLE.fits(caption)
        && !caption.matches("(?i)values?|codes?")) {
      // The sheet "age" may be headed "Age group".
      boolean longer =
          sure
              && isProse(caption)
              && Stream.of(caption.split(" ")).anyMatch(title::equalsIgnoreCase);
      return longer ? title : caption;
    }
    String above = block.above().texts().size() == 1 ? block.above().text(0) : "";
    if (titled && !sure && !above.isEmpty()) {
      return Captions.unsure(Captions.unitless(above));
    }
    List<Cell> levels = columns.cells(columns.labels.get(label));
    return titled && !title.isEmpty()
        ? title
        : unnamed(levels.isEmpty() ? "" : levels.get(0).text());
  }

  private static String unnamed(String level) {
    return Captions.unsure("(" + level + ")");
  }

  /** Returns the columns of a grid by their levels, or none where they are kinds of amount. */
  private Map<String, Integer> across() {
    Map<String, Integer> levels = new LinkedHashMap<>();
    // A second row of the header may repeat "N" and "%" under each level.
    int first = amounts.get(0);
    String unit = columns.caption(first);
    boolean twoRows = amounts.stream().filter(k -> columns.caption(k).equals(unit)).count() > 1;
    for (int column : columns.numbers) {
      String caption = twoRows ? block.above().text(column) : columns.caption(column);
      String level = Captions.unitless(caption);
      boolean alike =
          twoRows
              ? columns.caption(column).equals(unit)
              : isPercent(column) == isPercent(first) || Captions.AMOUNT.fits(unit);
      if (alike && !level.isEmpty() && levels.put(level, column) != null) {
        return Map.of();
      }
    }
    // Once it is a grid, "N" and "SE" are regions like the others.
    List<String> plain =
        levels.keySet().stream()
            .filter(
                l -> !(Captions.WHOLE.fits(l) || Captions.AMOUNT.fits(l) || MarginBlock.isYear(l)))
            .toList();
    return plain.size() > 1 && !plain.stream().allMatch(Captions.ASIDE::fits) ? levels : Map.of();
  }

  private boolean isPercent(int column) {
    return columns.caption(column).contains("%")
        || columns.cells(column).stream().anyMatch(Cell::isPercent);
  }

  private void readCrossing(Map<String, Integer> across) {
    List<String> variables = new ArrayList<>();
    for (int k = 0; k < columns.labels.size(); k++) {
      String name = name(k, columns.labels.size() == 1);
      if (Captions.EDITION.fits(name) && !inSample.test(name)) {
        throw badInput(
            "`pop_margins` has amounts for more than one '%s'. Keep the rows of one, or name it in"
                + " `within`. If it is a variable of the sample, write the crossing as in '%s'.",
            name, name + ":sex");
      }
      // Numbers that were taken for labels may be amounts, so the sample must have their variable.
      boolean doubtful =
          columns.isNumeric(columns.labels.get(k))
              && !(Captions.USUAL.fits(name) || Captions.isUnsure(name) || inSample.test(name));
      variables.add(doubtful ? Captions.unsure(name) : name);
    }
    if (!across.isEmpty()) {
      nameAcross(variables, across);
      amounts = List.of();
    }
    List<String> above = List.of();
    for (Line line : block.body()) {
      List<String> own = columns.labels(line, above);
      above = own.get(0).isEmpty() ? above : own;
      if (!line.hasFigures() && own.subList(1, own.size()).stream().allMatch(String::isEmpty)) {
        continue;
      }
      if (across.isEmpty()) {
        entries.add(new Entry(variables, own, amounts(line), false));
      }
      across.forEach(
          (level, column) -> {
            List<String> levels = Stream.concat(own.stream(), Stream.of(level)).toList();
            entries.add(new Entry(variables, levels, List.of(line.cell(column)), false));
          });
    }
  }

  /** Adds the variable of a grid's columns. The corner may name it, or a caption over them. */
  private void nameAcross(List<String> variables, Map<String, Integer> across) {
    String corner = variables.get(variables.size() - 1);
    List<String> both = List.of(corner.split(CROSSES));
    if (both.size() == 2 && !Captions.isUnsure(corner) && !inSample.test(corner)) {
      // People write "sex/age" whichever way the table runs.
      boolean turned =
          both.get(0).matches("(?i)sex|gender")
              && across.keySet().stream().anyMatch(level -> level.matches("(?i)males?|men|m"));
      variables.set(variables.size() - 1, both.get(turned ? 1 : 0));
      variables.add(both.get(turned ? 0 : 1));
      return;
    }
    String span =
        across.values().stream()
            .map(block.above()::text)
            .filter(text -> !text.isEmpty() && !across.containsKey(text))
            .findFirst()
            .orElse("");
    String first =
        across.keySet().stream().filter(l -> !Captions.WHOLE.fits(l)).findFirst().orElseThrow();
    variables.add(
        span.isEmpty() ? unnamed(first) : Captions.USUAL.fits(span) ? span : Captions.unsure(span));
  }
}
