package org.nonprobj.internal.margins;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nonprobj.internal.margins.MarginSheet.Cell;
import org.nonprobj.internal.margins.MarginSheet.Line;

/** The column of a table of margins that says which wave or country each row is for. */
record GroupColumn(MarginBlock block, int position) {
  /**
   * Finds it: the column that {@code within} names, or else the one that tells apart the repeats in
   * a list of variables and levels.
   */
  static Optional<GroupColumn> of(MarginBlock block, Collection<String> within) {
    List<GroupColumn> all =
        IntStream.range(0, block.width()).mapToObj(k -> new GroupColumn(block, k)).toList();
    int variable = find(all, Captions.VARIABLE);
    int level = find(all, Captions.LEVEL);
    Stream<GroupColumn> named =
        all.stream()
            .filter(column -> within.stream().anyMatch(column.caption()::equalsIgnoreCase))
            .filter(column -> variable >= 0 || column.hasOwnTotals());
    if (variable < 0 || level < 0 || isKey(block, List.of(variable, level))) {
      return named.findFirst();
    }
    Stream<GroupColumn> telling =
        all.stream()
            .filter(c -> c.position < variable || Captions.EDITION.fits(c.caption()) || c.isText())
            .filter(c -> !c.caption().isEmpty() && !Captions.AMOUNT.fits(c.caption()))
            .filter(
                c -> isKey(block, List.of(c.position, variable, level)) && c.splitsWhole(variable));
    return Stream.concat(named, telling).findFirst();
  }

  private static int find(List<GroupColumn> all, Captions words) {
    return all.stream()
        .filter(c -> words.fits(c.caption()))
        .mapToInt(c -> c.position)
        .min()
        .orElse(-1);
  }

  /** Says whether some columns tell the rows apart. A blank before the last is the cell above. */
  private static boolean isKey(MarginBlock block, List<Integer> columns) {
    Set<List<String>> seen = new HashSet<>();
    String[] key = new String[columns.size()];
    for (Line line : block.body()) {
      for (int k = 0; k < key.length; k++) {
        String text = line.text(columns.get(k));
        key[k] = text.isEmpty() && k + 1 < key.length && key[k] != null ? key[k] : text;
      }
      if (line.hasFigures() && !key[key.length - 1].isEmpty() && !seen.add(List.of(key))) {
        return false;
      }
    }
    return true;
  }

  String caption() {
    return block.header().text(position);
  }

  private boolean isText() {
    return block.body().stream().noneMatch(line -> line.cell(position).isNumber());
  }

  // A column of notes or of row numbers tells rows apart too, but has a value for each.
  private boolean splitsWhole(int variable) {
    return position != variable && parts().values().stream().allMatch(p -> p.body().size() > 1);
  }

  // The groups' own distribution is a margin, and shares of the whole are a crossing.
  private boolean hasOwnTotals() {
    return parts().values().stream().anyMatch(part -> part.body().size() > 1)
        && IntStream.range(0, block.width())
            .filter(k -> k != position)
            .mapToDouble(
                k ->
                    block.body().stream()
                        .filter(line -> line.texts().stream().noneMatch(Captions.WHOLE::fits))
                        .mapToDouble(line -> line.cell(k).number())
                        .sum())
            .noneMatch(Margin::isWhole);
  }

  /**
   * Returns each group's table, without this column. A blank is the group above it, as in merged
   * cells. Rows above the first group are for all, and have the empty name.
   */
  Map<String, MarginBlock> parts() {
    Map<String, MarginBlock> parts = new LinkedHashMap<>();
    String group = "";
    for (Line line : block.body()) {
      group = line.text(position).isEmpty() ? group : line.text(position);
      Line rest = without(line);
      if (!rest.texts().isEmpty()) {
        Line above = block.above().texts().size() > 1 ? without(block.above()) : block.above();
        parts
            .computeIfAbsent(
                group, g -> new MarginBlock(above, without(block.header()), new ArrayList<>()))
            .body()
            .add(rest);
      }
    }
    // Their sum is no group, and a note under the table has no amounts.
    parts
        .entrySet()
        .removeIf(
            part ->
                Captions.TOTAL.fits(part.getKey())
                    || part.getValue().body().stream().noneMatch(Line::hasFigures));
    return parts;
  }

  private Line without(Line line) {
    List<Cell> cells = new ArrayList<>(line.slice(0, position).cells());
    cells.addAll(line.from(position + 1).cells());
    return new Line(cells);
  }
}
