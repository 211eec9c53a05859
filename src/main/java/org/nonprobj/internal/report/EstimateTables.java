package org.nonprobj.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.ModelFit;
import org.nonprobj.RandomIntercept;
import org.nonprobj.internal.estimate.Bounds;
import org.nonprobj.internal.estimate.Results;
import org.nonprobj.internal.estimate.Row;
import org.nonprobj.internal.estimate.Variance;
import org.nonprobj.internal.input.Fitted;

/** A fit's estimates and models as tables of records, without the figures that the options hide. */
public record EstimateTables(Fitted fitted, TableOptions options) {
  private static final String MEAN =
      " mean SE lower_bound upper_bound naive_mean SE_prob SE_nonprob";
  static final String CONTRASTS = "contrasts";
  static final String REPLICATES = "replicates";

  /** Takes the tables for programs, which hide nothing. */
  public EstimateTables(Fitted fitted) {
    this(fitted, TableOptions.SHOW_ALL);
  }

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
    String kinds = biased ? " of sampling error and of total error" : "";
    Grid grid =
        byDomain
            ? Grid.records("domains", "Domains", "target domain nonprob_size prob_size" + MEAN)
            : Grid.records("estimates", title + kinds, "target" + MEAN);
    if (biased) {
      grid.columns("", "bias_sd", "total_lower", "total_upper");
    }
    if (!counted.isEmpty()) {
      grid.columns("", "counted_level");
    }
    List<Row> all = fitted.results().rows(Results.MEAN);
    for (Row row : all.stream().filter(each -> byDomain == (each.label() != null)).toList()) {
      Row.Support support = row.support();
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
          shown(
              row,
              rounded
                  ? Cell.rounded(se, numbers)
                  : Arrays.stream(numbers).mapToObj(Cell::of).toList()),
          shown(row, totalError(row.totalError(), se)),
          counted.isEmpty() ? List.of() : counted.get(row.target()));
    }
    return grid;
  }

  private List<Cell> shown(Row row, List<Cell> cells) {
    return Cell.unless(options.hides(row), cells);
  }

  private static List<Cell> totalError(Row.@Nullable Bias bias, double se) {
    if (bias == null) {
      return List.of();
    }
    Bounds ends = bias.bounds();
    return Cell.rounded(Math.hypot(se, bias.sd()), bias.sd(), ends.lower(), ends.upper());
  }

  /** Returns the tables of what was asked for beside the means. */
  public List<Grid> asked(Asked asked) {
    boolean totals = asked.totals();
    boolean covariances = asked.covariances();
    List<Grid> grids = new ArrayList<>(List.of(contrasts("Contrasts", asked.contrasts(), 1)));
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

  /** Returns some contrasts, each times a unit. */
  Grid contrasts(String title, List<NamedContrast> contrasts, double unit) {
    Grid grid = Grid.records(CONTRASTS, title, "contrast estimate SE lower_bound upper_bound");
    contrasts.forEach(each -> grid.add(each.contrast().name(), each.cells(unit, options)));
    return grid;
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
          probabilities ? Cell.brief(row.key().p()) : shown(row, Cell.rounded(se, row.value())),
          shown(
              row,
              Cell.rounded(se, probabilities ? row.value() : se, bounds.lower(), bounds.upper())));
    }
    return grid;
  }

  private Grid covariances(String key, String title, String estimand) {
    List<Row> rows = fitted.results().rows(estimand);
    BiFunction<Row, Row, Variance> among = fitted.results().covariances(rows);
    Grid grid = Grid.records(key, title, "first second covariance");
    for (int a = 0; a < rows.size(); a++) {
      for (Row other : rows.subList(a, rows.size())) {
        double value = among.apply(rows.get(a), other).total();
        List<Cell> cell = shown(other, Cell.rounded(Double.NaN, value));
        grid.add(rows.get(a).name(), other.name(), shown(rows.get(a), cell));
      }
    }
    return grid;
  }

  private Grid randomIntercepts() {
    Grid grid = Grid.records("random_intercepts", "Random intercepts", "target term levels SD");
    for (var target : fitted.solution().imputationsByTarget().entrySet()) {
      for (RandomIntercept term : target.getValue().intercepts()) {
        List<Cell> sd = Cell.rounded(Double.NaN, term.sd());
        grid.add(target.getKey(), term.term(), term.effects().size(), sd);
      }
    }
    return grid;
  }

  /** Lists each run of replicates that share a scale. */
  private static Grid replicates(double[] scales) {
    String title =
        "Replicate weights: a variance is the sum of scale * (replicate - full estimate)^2";
    Grid grid = Grid.records(REPLICATES, title, "first_replicate last_replicate scale");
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
    for (var target : fitted.solution().imputationsByTarget().entrySet()) {
      ModelFit fit = target.getValue().model();
      if (fit != null) {
        models.add(new ModelOf("outcome", target.getKey(), fit));
      }
    }
    return models;
  }

  /** Returns the columns that variable selection kept. */
  public Grid selection() {
    Grid grid = Grid.records("", "Variable selection", "model target lambda kept");
    for (ModelOf model : models()) {
      var chosen = model.fit.selection().orElse(null);
      if (chosen != null) {
        grid.add(model.role, model.target, chosen.lambda(), String.join(", ", chosen.kept()));
      }
    }
    return grid;
  }

  /** Returns the coefficients of every model. */
  public Grid coefficients() {
    Grid grid = Grid.records("coefficients", "Coefficients", "model target column estimate SE");
    Map<String, List<Row>> hidden =
        fitted.results().rows(Results.MEAN).stream()
            .filter(row -> options.hides(row) && row.support().answers() > 0)
            .collect(Collectors.groupingBy(Row::target));
    for (ModelOf model : models()) {
      boolean telling =
          hidden.getOrDefault(model.target, List.of()).stream()
              .anyMatch(row -> tells(model.fit, row));
      for (ModelFit.Coefficient c : model.fit.coefficients()) {
        List<Cell> cells = List.of(Cell.of(c.estimate()), Cell.of(c.se()));
        grid.add(model.role, model.target, c.name(), Cell.unless(telling, cells));
      }
    }
    return grid;
  }

  /** An outcome model with a term for a group may have that group's mean as a coefficient. */
  private static boolean tells(ModelFit model, Row row) {
    Row.Domain group = row.key().domain();
    return group == null
        || Stream.of(group.breakdown().split(" \\+ |[:*]"))
            .map(variable -> variable.replace("`", "").strip())
            .anyMatch(
                variable ->
                    model.coefficients().stream().anyMatch(c -> c.name().contains(variable)));
  }
}
