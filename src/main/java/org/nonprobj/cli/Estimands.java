package org.nonprobj.cli;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.Covariance;
import org.nonprobj.NonprobResult;
import org.nonprobj.internal.formula.Formula;

/** The tables of what was asked for beside the means. */
final class Estimands {
  private static final Pattern DEFINITION = Pattern.compile("(?s)([^=`]*[^=`\\s])\\s*=([^=].*)");
  private static final int MOST_COVARYING = 500;

  private final Invocation call;
  private final Map<String, String> contrasts = new LinkedHashMap<>();

  /** Reads the contrasts, and refuses one that cannot be read. */
  Estimands(Invocation call) {
    this.call = call;
    for (String text : call.all("contrast")) {
      Matcher parts = DEFINITION.matcher(text.strip());
      if (!parts.matches()) {
        throw Invocation.refusal("contrast", "a name and an expression, as in 'gap = a - b'", text);
      }
      Formula.columnsIn("contrast", parts.group(2));
      if (contrasts.put(parts.group(1), parts.group(2).strip()) != null) {
        throw badInput("--contrast names '%s' twice. Rename one.", parts.group(1));
      }
    }
  }

  List<Grid> grids(NonprobResult result) {
    List<Grid> grids = new ArrayList<>();
    grids.add(
        Grid.of(
            "contrasts",
            "Contrasts",
            "contrast estimate SE lower_bound upper_bound",
            contrasts.entrySet().stream()
                .map(each -> result.contrast(each.getKey(), each.getValue()))
                .map(
                    c ->
                        row(
                            List.of(c.name()),
                            c.se(),
                            c.estimate(),
                            c.se(),
                            c.lowerBound(),
                            c.upperBound()))));
    boolean totals = call.isOn("totals", false);
    if (totals) {
      grids.add(totals(result));
    }
    grids.add(quantiles(result));
    if (call.isOn("covariance", false)) {
      grids.add(covariances("covariances", "Covariances", result.covariance()));
      if (totals) {
        grids.add(
            covariances("total_covariances", "Covariances of totals", result.totalCovariance()));
      }
    }
    grids.add(randomIntercepts(result));
    grids.add(replicates(result.replicateScales()));
    return grids;
  }

  /** Returns labels, and then numbers that people read to the digits of an SE. */
  static List<Object> row(List<Object> labels, double se, double... numbers) {
    List<Object> cells = new ArrayList<>(labels);
    Arrays.stream(numbers).forEach(number -> cells.add(Grid.rounded(number, se)));
    return cells;
  }

  private static Grid totals(NonprobResult result) {
    return Grid.of(
        "totals",
        "Totals",
        "target domain total SE lower_bound upper_bound",
        result.totals().stream()
            .map(
                t ->
                    row(
                        List.of(t.target(), label(t.domain())),
                        t.se(),
                        t.total(),
                        t.se(),
                        t.lowerBound(),
                        t.upperBound())));
  }

  private static Grid quantiles(NonprobResult result) {
    return Grid.of(
        "quantiles",
        "Quantiles",
        "target domain p quantile lower_bound upper_bound",
        result.quantiles().stream()
            .map(
                q ->
                    row(
                        List.of(q.target(), label(q.domain()), brief(q.p())),
                        (q.upperBound() - q.lowerBound()) / 4,
                        q.quantile(),
                        q.lowerBound(),
                        q.upperBound())));
  }

  private static Grid.Shown brief(double value) {
    return new Grid.Shown(value, Grid.brief(value));
  }

  private static Object label(@Nullable String domain) {
    return Objects.requireNonNullElse(domain, Grid.Blank.CELL);
  }

  private static Grid covariances(String key, String title, Covariance covariance) {
    List<String> names = covariance.names();
    if (names.size() > MOST_COVARYING) {
      throw badInput(
          "--covariance lists at most %s estimates, and this fit has %s. Ask for fewer targets or"
              + " domains, or for a --contrast.",
          MOST_COVARYING, names.size());
    }
    return Grid.of(
        key,
        title,
        "first second covariance",
        IntStream.range(0, names.size())
            .boxed()
            .flatMap(
                a ->
                    IntStream.range(a, names.size())
                        .mapToObj(
                            b ->
                                Grid.row(
                                    names.get(a),
                                    names.get(b),
                                    Grid.rounded(covariance.get(a, b), Double.NaN)))));
  }

  private static Grid randomIntercepts(NonprobResult result) {
    return Grid.of(
        "random_intercepts",
        "Random intercepts",
        "target term levels SD",
        result.estimates().stream()
            .flatMap(
                e ->
                    result.randomIntercepts(e.target()).stream()
                        .map(
                            r ->
                                Grid.row(
                                    e.target(),
                                    r.term(),
                                    r.effects().size(),
                                    Grid.rounded(r.sd(), Double.NaN)))));
  }

  /** Lists each run of replicates that share a scale. */
  private static Grid replicates(double[] scales) {
    List<List<Object>> runs = new ArrayList<>();
    int first = 0;
    for (int next = 1; next <= scales.length; next++) {
      if (next == scales.length || scales[next] != scales[first]) {
        runs.add(Grid.row(first + 1, next, brief(scales[first])));
        first = next;
      }
    }
    return Grid.of(
        "replicates",
        "Replicate weights: a variance is the sum of scale * (replicate - full estimate)^2",
        "first_replicate last_replicate scale",
        runs.stream());
  }
}
