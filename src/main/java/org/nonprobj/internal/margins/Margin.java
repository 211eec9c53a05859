package org.nonprobj.internal.margins;

import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.nonprobj.internal.options.Words;

/**
 * The distribution of one variable, or of a crossing of several.
 *
 * @param amounts by cell, which has one level for each variable
 */
record Margin(List<String> variables, Map<List<String>, Double> amounts) implements Serializable {
  String name() {
    return String.join(":", variables);
  }

  String quoted() {
    return Words.quote(name());
  }

  double total() {
    return amounts.values().stream().mapToDouble(amount -> amount).sum();
  }

  /** Says whether the amounts are shares or percentages, and not counts. */
  boolean proportions() {
    double slack = Margins.SLACK + 1e-12;
    return Math.abs(total() - 1) <= slack || Math.abs(total() / 100 - 1) <= slack;
  }

  /** Returns the shares of some of the variables, summed over the others. */
  Margin sharesOf(List<String> kept) {
    double total = total();
    Map<List<String>, Double> shares = new LinkedHashMap<>();
    amounts.forEach(
        (cell, amount) ->
            shares.merge(
                kept.stream().map(variable -> cell.get(variables.indexOf(variable))).toList(),
                amount / total,
                Double::sum));
    return new Margin(kept, shares);
  }

  /** Returns one variable's level in each cell. */
  List<String> levels(String variable) {
    int position = variables.indexOf(variable);
    return amounts.keySet().stream().map(cell -> cell.get(position)).toList();
  }
}
