package org.nonprobj.internal.margins;

import static org.nonprobj.internal.options.Faults.badInput;
import static org.nonprobj.internal.table.Column.Categorical.ofText;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.nonprobj.BadInputException;
import org.nonprobj.internal.margins.MarginLayout.Entry;
import org.nonprobj.internal.margins.MarginSheet.Cell;
import org.nonprobj.internal.margins.MarginSheet.Origin;
import org.nonprobj.internal.options.Message;
import org.nonprobj.internal.options.Notice;
import org.nonprobj.internal.problem.Groups;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Frame;

/** Collects margins in any layout as one table of variable, level and amount. */
public final class MarginTable {
  private final Predicate<String> inSample;
  private final List<String> variables = new ArrayList<>();
  private final List<String> levels = new ArrayList<>();
  private final List<Double> amounts = new ArrayList<>();
  private final List<Notice> warnings = new ArrayList<>();
  private final List<String> groups = new ArrayList<>();
  private final Map<List<String>, MarginSheet> sources = new HashMap<>();
  private String groupedBy = "";

  /**
   * Reads sheets.
   *
   * @param inSample says which names are columns of the sample, as far as that is known
   * @param within the columns that make the groups, as far as those are known
   */
  public MarginTable(
      List<MarginSheet> sheets, Predicate<String> inSample, Collection<String> within) {
    this.inSample = inSample.or(name -> within.stream().anyMatch(name::equalsIgnoreCase));
    for (MarginSheet sheet : sheets) {
      List<MarginBlock> blocks = MarginBlock.of(sheet.lines());
      int before = amounts.size();
      for (MarginBlock block : blocks) {
        String title = blocks.size() == 1 ? sheet.title() : "";
        GroupColumn.of(block, within)
            .ifPresentOrElse(
                column -> addGroups(sheet, column, title), () -> add(sheet, block, title, ""));
      }
      if (amounts.size() == before) {
        throw shapeless(sheet, sheet.lines().stream().flatMap(l -> l.texts().stream()).toList());
      }
    }
  }

  /** Reads sheets where the groups are not known. */
  public MarginTable(List<MarginSheet> sheets, Predicate<String> inSample) {
    this(sheets, inSample, List.of());
  }

  /** Says whether a sheet has amounts or a caption for them, as one of notes has not. */
  public static boolean hasAmounts(MarginSheet sheet) {
    return !MarginBlock.of(sheet.lines()).isEmpty()
        || sheet.lines().stream().anyMatch(MarginBlock::headsAmounts);
  }

  private static BadInputException shapeless(MarginSheet sheet, List<String> cells) {
    return badInput(
        "`pop_margins` needs the variable, the level and one amount, but %s has %s. Give each level"
            + " a row, with a share, a percentage or a count.",
        sheet.name(), cells.isEmpty() ? "no cells" : cells);
  }

  private void addGroups(MarginSheet sheet, GroupColumn column, String title) {
    if (!groupedBy.isEmpty() && !groupedBy.equalsIgnoreCase(column.caption())) {
      throw badInput(
          "`pop_margins` has groups of both '%s' and '%s'. Make one column of the groups, in the"
              + " margins and in the sample.",
          groupedBy, column.caption());
    }
    groupedBy = column.caption();
    column
        .parts()
        .forEach(
            (label, part) -> {
              try {
                add(sheet, part, title, label);
              } catch (BadInputException e) {
                throw label.isEmpty() ? e : Groups.named(groupedBy, label, e);
              }
            });
  }

  @SuppressWarnings("ReferenceEquality")
  private void add(MarginSheet sheet, MarginBlock block, String title, String group) {
    MarginLayout layout = new MarginLayout(block, title, sheet.origin() == Origin.FILE, inSample);
    if (layout.entries().isEmpty()) {
      throw shapeless(sheet, block.body().get(0).texts());
    }
    Map<String, List<Entry>> grouped = new LinkedHashMap<>();
    layout
        .entries()
        .forEach(e -> grouped.computeIfAbsent(e.variable(), v -> new ArrayList<>()).add(e));
    Map<String, MarginAmounts> margins = new LinkedHashMap<>();
    grouped.forEach((name, own) -> margins.put(name, new MarginAmounts(own, layout.captions())));
    for (MarginAmounts margin : margins.values()) {
      margin.check(margins.values());
      Message differ = margin.disagreement();
      if (differ != null && sheet.origin() == Origin.R && layout.isList()) {
        warnings.add(Notice.of("unused_margin", "%s Only the first is used. Remove one.", differ));
      } else if (differ != null) {
        throw badInput(
            "%s Correct one, or keep only the variable, the level and one amount in %s.",
            differ, sheet.name());
      }
    }
    for (Entry entry : layout.entries()) {
      MarginAmounts margin = margins.get(entry.variable());
      if (margin == null || margin.isTotal(entry)) {
        continue;
      }
      MarginSheet first = sources.computeIfAbsent(List.of(group, entry.variable()), name -> sheet);
      if (first != sheet && sheet.origin() == Origin.FILE && !entry.mean()) {
        throw badInput(
            "`pop_margins` gives '%s' in both %s and %s. Give it once, or choose a `sheet`.",
            entry.variable(), first.name(), sheet.name());
      }
      Cell cell = margin.amount(entry);
      // A mean of 48% is 0.48, where levels are rescaled by their sum.
      boolean share =
          entry.mean() && cell.isPercent() && cell.number() != 100 && sheet.origin() != Origin.JAVA;
      groups.add(group);
      variables.add(entry.variable());
      levels.add(entry.level());
      amounts.add(share ? cell.number() / 100 : cell.number());
    }
  }

  /** Returns any column of groups, and {@code variable}, {@code level} and {@code amount}. */
  public Frame frame() {
    Map<String, Column> columns = new LinkedHashMap<>();
    if (!groupedBy.isEmpty()) {
      columns.put(groupedBy, ofText(groups.toArray(String[]::new)));
    }
    columns.put("variable", ofText(variables.toArray(String[]::new)));
    columns.put("level", ofText(levels.toArray(String[]::new)));
    columns.put("amount", new Column.Numeric(amounts()));
    // The rows for all come first, since further down a blank is the group above it.
    IntStream order =
        IntStream.concat(
            IntStream.range(0, groups.size()).filter(i -> groups.get(i).isEmpty()),
            IntStream.range(0, groups.size()).filter(i -> !groups.get(i).isEmpty()));
    return Frame.of(amounts.size(), columns).selectRows(order.toArray()).renumbered();
  }

  /** Returns the margins, once their sums are checked. */
  public Margins margins() {
    return Margins.of(groupedBy, groups, variables, levels, amounts());
  }

  /** Returns the name of the column of groups, or an empty one. */
  public String groupedBy() {
    return groupedBy;
  }

  /** Returns the doubts of the reading. Only a data frame has any. */
  public List<Notice> warnings() {
    return warnings;
  }

  private double[] amounts() {
    return amounts.stream().mapToDouble(amount -> amount).toArray();
  }
}
