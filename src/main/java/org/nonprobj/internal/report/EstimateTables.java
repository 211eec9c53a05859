package org.nonprobj.internal.report;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import org.nonprobj.Contrast;
import org.nonprobj.ModelFit;
import org.nonprobj.RandomIntercept;
import org.nonprobj.internal.contrast.DeltaMethod;
import org.nonprobj.internal.estimate.Bounds;
import org.nonprobj.internal.estimate.Results;
import org.nonprobj.internal.estimate.Row;
import org.nonprobj.internal.estimate.Variance;
import org.nonprobj.internal.input.Fitted;

/** A fit's estimates and models as tables of records, for programs as well as people. */
public record EstimateTables(Fitted fitted) {
  private static final String MEAN =
      " mean SE lower_bound upper_bound naive_mean SE_prob SE_nonprob";
  private static final int MOST_COVARYING = 500;

  /** Starts a table of estimates. With {@code counts}, its last column is the counted level. */
  public static Grid estimates(double alpha, boolean counts) {
    String title = "Estimates, with " + Answers.level(alpha) + " intervals";
    return Grid.records("estimates", title, "target" + MEAN + (counts ? " counted_level" : ""));
  }

  /**
   * Returns the means in the whole population, or in the domains.
   *
   * @param rounded whether people read them to the digits that their SEs support
   */
  public Grid means(boolean byDomain, boolean rounded) {
    boolean biased = !fitted.solution().holdouts().isEmpty();
    Map<String, String> counted = Overview.counted(fitted);
    String title = estimates(fitted.plan().inference().alpha(), false).title();
    Grid grid =
        byDomain
            ? Grid.records("domains", "Domains", "target domain nonprob_size prob_size" + MEAN)
            : Grid.records(
                "estimates",
                title + (biased ? " of sampling error and of total error" : ""),
                "target" + MEAN);
    if (biased) {
      grid.columns("", "bias_sd", "total_lower", "total_upper");
    }
    if (!counted.isEmpty()) {
      grid.columns("", "counted_level");
    }
    List<Row> all = fitted.results().rows(Results.MEAN);
    for (Row row : all.stream().filter(each -> byDomain == (each.label() != null)).toList()) {
      Row.Support support = row.support();
      Row.Bias bias = row.totalError();
      double se = row.variance().se();
      double[] numbers = {
        row.value(),
        se,
        row.bounds().lower(),
        row.bounds().upper(),
        support.naive(),
        Math.sqrt(row.variance().survey()),
        Math.sqrt(row.variance().sample())
      };
      grid.add(
          row.target(),
          byDomain
              ? Arrays.asList(row.label(), (int) support.rows(), (int) support.referenceRows())
              : List.of(),
          rounded ? Cell.rounded(se, numbers) : Arrays.stream(numbers).boxed().toList(),
          bias == null
              ? List.of()
              : Cell.rounded(
                  Math.hypot(se, bias.sd()),
                  bias.sd(),
                  bias.bounds().lower(),
                  bias.bounds().upper()),
          counted.isEmpty() ? List.of() : counted.get(row.target()));
    }
    return grid;
  }

  /**
   * Returns the tables of what was asked for beside the means.
   *
   * @param contrasts expressions in the means, by name
   */
  public List<Grid> asked(Map<String, String> contrasts, boolean totals, boolean covariances) {
    Grid defined =
        Grid.records("contrasts", "Contrasts", "contrast estimate SE lower_bound upper_bound");
    contrasts.forEach(
        (name, expression) -> {
          Contrast c = DeltaMethod.of(name, expression, fitted.results(), Results.MEAN);
          defined.add(
              name, Cell.rounded(c.se(), c.estimate(), c.se(), c.lowerBound(), c.upperBound()));
        });
    List<Grid> grids = new ArrayList<>(List.of(defined));
    if (totals) {
      fitted.solution().requireSize();
    }
    fitted.results().estimands().stream()
        .filter(name -> !name.equals(Results.MEAN) && (totals || !name.equals(Results.TOTAL)))
        .forEach(name -> grids.add(estimand(name)));
    if (covariances) {
      grids.add(covariances("covariances", "Covariances", Results.MEAN));
    }
    if (covariances && totals) {
      grids.add(covariances("total_covariances", "Covariances of totals", Results.TOTAL));
    }
    grids.add(randomIntercepts());
    grids.add(replicates(fitted.solution().replicates().rscales()));
    return grids;
  }

  /** A quantile has its probability in place of an SE. */
  private Grid estimand(String name) {
    List<Row> rows = fitted.results().rows(name);
    boolean probabilities = !Double.isNaN(rows.get(0).key().p());
    String title = name.substring(0, 1).toUpperCase(Locale.ROOT) + name.substring(1) + "s";
    String columns = probabilities ? "p " + name : name + " SE";
    Grid grid =
        Grid.records(name + "s", title, "target domain " + columns + " lower_bound upper_bound");
    for (Row row : rows) {
      Bounds bounds = row.bounds();
      double se = probabilities ? (bounds.upper() - bounds.lower()) / 4 : row.variance().se();
      grid.add(
          row.target(),
          row.label(),
          probabilities ? Cell.brief(row.key().p()) : Cell.rounded(se, row.value()),
          Cell.rounded(se, probabilities ? row.value() : se, bounds.lower(), bounds.upper()));
    }
    return grid;
  }

  private Grid covariances(String key, String title, String estimand) {
    List<Row> rows = fitted.results().rows(estimand);
    if (rows.size() > MOST_COVARYING) {
      throw badInput(
          "`covariance` lists at most %s estimates, and this fit has %s. Ask for fewer targets or"
              + " domains, or for a `contrast`.",
          MOST_COVARYING, rows.size());
    }
    BiFunction<Row, Row, Variance> among = fitted.results().covariances(rows);
    Grid grid = Grid.records(key, title, "first second covariance");
    for (int a = 0; a < rows.size(); a++) {
      for (Row other : rows.subList(a, rows.size())) {
        double value = among.apply(rows.get(a), other).total();
        grid.add(rows.get(a).name(), other.name(), Cell.rounded(Double.NaN, value));
      }
    }
    return grid;
  }

  private Grid randomIntercepts() {
    Grid grid = Grid.records("random_intercepts", "Random intercepts", "target term levels SD");
    fitted
        .solution()
        .imputationsByTarget()
        .forEach(
            (target, imputation) -> {
              for (RandomIntercept term : imputation.intercepts()) {
                grid.add(
                    target,
                    term.term(),
                    term.effects().size(),
                    Cell.rounded(Double.NaN, term.sd()));
              }
            });
    return grid;
  }

  /** Lists each run of replicates that share a scale. */
  private static Grid replicates(double[] scales) {
    String title =
        "Replicate weights: a variance is the sum of scale * (replicate - full estimate)^2";
    Grid grid = Grid.records("replicates", title, "first_replicate last_replicate scale");
    for (int first = 0, next = 1; next <= scales.length; next++) {
      if (next == scales.length || scales[next] != scales[first]) {
        grid.add(first + 1, next, Cell.brief(scales[first]));
        first = next;
      }
    }
    return grid;
  }

  /** A fitted model: of "selection", or of one target's "outcome". */
  public record ModelOf(String role, String target, ModelFit fit) {}

  /** Returns the models that have coefficients. */
  public List<ModelOf> models() {
    List<ModelOf> models = new ArrayList<>();
    Optional.ofNullable(fitted.solution().propensities())
        .ifPresent(found -> models.add(new ModelOf("selection", "", found.model())));
    fitted
        .solution()
        .imputationsByTarget()
        .forEach(
            (target, imputation) -> {
              if (imputation.model() != null) {
                models.add(new ModelOf("outcome", target, imputation.model()));
              }
            });
    return models;
  }

  /** Returns the columns that variable selection kept. */
  public Grid selection() {
    Grid grid = Grid.records("", "Variable selection", "model target lambda kept");
    for (ModelOf model : models()) {
      model
          .fit
          .selection()
          .ifPresent(
              s -> grid.add(model.role, model.target, s.lambda(), String.join(", ", s.kept())));
    }
    return grid;
  }

  /** Returns the coefficients of every model. */
  public Grid coefficients() {
    Grid grid = Grid.records("coefficients", "Coefficients", "model target column estimate SE");
    for (ModelOf model : models()) {
      model
          .fit
          .coefficients()
          .forEach(c -> grid.add(model.role, model.target, c.name(), c.estimate(), c.se()));
    }
    return grid;
  }
}
