package org.nonprobj.internal.report;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.List;
import java.util.Map;
import org.nonprobj.internal.estimate.Results;
import org.nonprobj.internal.input.Fitted;

/** What was asked of a fit beside its means. */
public record Asked(List<NamedContrast> contrasts, boolean totals, boolean covariances) {
  public static final Asked NOTHING = new Asked(List.of(), false, false);

  private static final int MOST_COVARYING = 500;

  /**
   * Computes the contrasts, and refuses what the fit cannot give.
   *
   * @param contrasts expressions in the means, by name
   */
  public static Asked of(
      Fitted fitted, Map<String, String> contrasts, boolean totals, boolean covariances) {
    Results results = fitted.results();
    List<NamedContrast> found =
        contrasts.entrySet().stream()
            .map(each -> NamedContrast.of(each.getKey(), each.getValue(), results))
            .toList();
    if (totals) {
      fitted.solution().requireSize();
    }
    if (covariances && results.rows(Results.MEAN).size() > MOST_COVARYING) {
      throw badInput(
          "`covariance` lists at most %s estimates, and this fit has %s. Ask for fewer targets or"
              + " domains, or for a `contrast`.",
          MOST_COVARYING, results.rows(Results.MEAN).size());
    }
    return new Asked(found, totals, covariances);
  }
}
