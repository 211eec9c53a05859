package org.nonprobj;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.nonprobj.internal.options.Words;

/**
 * A fitted propensity or outcome model. A fit that does not converge throws instead.
 *
 * @param coefficients one for each column of the model matrix, in R's order
 * @param iterations the Newton steps taken
 * @param statistics {@code log_likelihood} for a propensity model fitted by {@code mle}; {@code
 *     deviance}, {@code null_deviance} and {@code dispersion} for an outcome model
 * @param selection the variable selection behind the fit
 */
public record ModelFit(
    List<Coefficient> coefficients,
    int iterations,
    Map<String, Double> statistics,
    Optional<VariableSelection> selection) {
  /**
   * One coefficient.
   *
   * @param name the column, named as R names it
   * @param estimate NaN for an aliased column, zero for one that selection left out
   * @param se NaN for those, for penalised and joint fits, and without {@code se}
   */
  public record Coefficient(String name, double estimate, double se) {}

  /** Copies the collections. */
  public ModelFit {
    coefficients = List.copyOf(coefficients);
    statistics = Collections.unmodifiableMap(new TreeMap<>(statistics));
  }

  /**
   * Returns the coefficient of the column with this name, such as {@code "regionNorth"}.
   *
   * @throws BadInputException for an unknown name
   */
  public Coefficient coefficient(String name) {
    List<String> names = coefficients.stream().map(Coefficient::name).toList();
    if (!names.contains(name)) {
      throw badInput("The model has no column '%s'.%s", name, Words.suggest(name, names));
    }
    return coefficients.get(names.indexOf(name));
  }
}
