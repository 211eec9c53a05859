package org.nonprobj.internal.formula;

import java.util.List;
import org.nonprobj.BadInputException;
import org.nonprobj.internal.options.Words;
import org.nonprobj.internal.table.Column;

/**
 * A variable whose mean is wanted.
 *
 * @param name its column's name, or its expression as R spells it
 * @param values one for each row, NaN where missing; possibly the table's own array
 */
public record Target(String name, double[] values) {
  static Target of(Expr expr, Evaluator evaluator) {
    String name = expr instanceof Expr.Name column ? column.name() : expr.text();
    Column column = evaluator.column(expr);
    if (column instanceof Column.Categorical factor) {
      List<String> levels = factor.levels().size() > 2 ? factor.usedLevels() : factor.levels();
      if (levels.size() == 2) {
        column = new Column.Logical(factor.withLevels(levels, false).codes());
      } else if (factor.asLogical() == null) {
        throw new BadInputException(
            "The target %s must be numeric, logical or a factor of two levels, but it holds %s."
                    .formatted(Words.quote(name), Words.list(levels))
                + " For the share of one category, write I(column == \"category\").");
      }
    }
    return new Target(name, evaluator.frame().numbers(column, name));
  }
}
