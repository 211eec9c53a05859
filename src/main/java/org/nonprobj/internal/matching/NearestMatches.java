package org.nonprobj.internal.matching;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.nonprobj.PmmWeights;
import org.nonprobj.Ties;
import org.nonprobj.internal.numeric.Lazy;
import org.nonprobj.internal.numeric.Run;

/**
 * Each recipient's k nearest donors. Each pass searches again, once for each distinct point, and
 * draws the same ties from the recipient's own stream. So a large k can be served in runs of
 * recipients, in memory that is linear in the two samples.
 */
public final class NearestMatches implements Matches {
  private static final String STREAM = "tied donors";

  private final Donors donors;
  private final Points recipients;
  private final MatchRule rule;
  private final Run run;
  private final Lazy<DonorWeights> allLinks = new Lazy<>();

  /** Matches recipients, grouped as the donors were, to at least k donors. */
  public NearestMatches(Donors donors, Points recipients, MatchRule rule, Run run) {
    this.donors = donors;
    this.recipients = recipients;
    this.rule = rule;
    this.run = run;
  }

  /** The weights in a settled neighbourhood. */
  private final class Weights {
    private final Neighbourhood found;
    // Under distance weights, the sum of the gaps to the k-th distance; zero for equal weights.
    private final double gaps;

    Weights(Neighbourhood found) {
      this.found = found;
      found.settle(rule.k());
      double sum = 0;
      for (int entry = 0; rule.weights() == PmmWeights.DIST && entry < found.inside(); entry++) {
        sum += found.size(entry) * gap(entry);
      }
      gaps = sum;
    }

    private double gap(int entry) {
      Index index = donors.index();
      return index.distance(found.reach(found.inside())) - index.distance(found.reach(entry));
    }

    /** Says whether each recipient draws its own tied donors, each with weight 1 / k. */
    boolean drawn() {
      return rule.ties() == Ties.RANDOM && gaps == 0 && found.places() < found.tiedDonors();
    }

    /** Returns the number of entries whose weights all recipients on the point share. */
    int shared() {
      return drawn() || gaps > 0 ? found.inside() : found.tiedEnd();
    }

    /** Returns the weight of each donor of a shared entry. */
    double of(int entry) {
      if (gaps > 0) {
        return gap(entry) / gaps;
      }
      return (entry < found.inside() ? 1 : (double) found.places() / found.tiedDonors()) / rule.k();
    }
  }

  private int[] draw(Neighbourhood found, int recipient) {
    return found.draw(found.places(), -1, run.random(STREAM, recipient));
  }

  @Override
  public List<Imputed> impute(List<double[]> targets) {
    Points points = donors.points();
    int rows = recipients.rows().length;
    List<Imputed> imputed =
        targets.stream()
            .map(y -> new Imputed(new double[rows], new double[rows], new double[rows]))
            .toList();
    List<PointSums> sums = targets.stream().map(y -> new PointSums(points, y)).toList();
    donors.search(
        recipients,
        rule.k(),
        run,
        (query, found) -> {
          Weights weights = new Weights(found);
          for (int t = 0; t < sums.size(); t++) {
            fill(query, found, weights, sums.get(t), imputed.get(t));
          }
        });
    return imputed;
  }

  private void fill(int query, Neighbourhood found, Weights weights, PointSums y, Imputed into) {
    double shared = 0;
    for (int entry = 0; entry < weights.shared(); entry++) {
      shared += weights.of(entry) * y.sum(found.point(entry));
    }
    double k = rule.k();
    double tieVariance = weights.drawn() ? y.drawVariance(found) / (k * k) : 0;
    double expected =
        weights.drawn()
            ? weights.of(found.inside()) * y.sum(found, found.inside(), found.tiedEnd())
            : 0;
    for (int at = recipients.start()[query]; at < recipients.start()[query + 1]; at++) {
      int recipient = recipients.rows()[at];
      double drawn = weights.drawn() ? y.sum(draw(found, recipient), found.places()) : 0;
      into.values()[recipient] = shared + drawn / k;
      into.averaged()[recipient] = shared + expected;
      into.tieVariance()[recipient] = tieVariance;
    }
  }

  @Override
  public int k() {
    return rule.k();
  }

  // Under the random rule no recipient takes more than k rows, so each row can be its own cell.
  @Override
  public int[] cells(int rows) {
    if (rule.ties() == Ties.RANDOM) {
      return IntStream.range(0, rows).toArray();
    }
    int[] cells = new int[rows];
    Points points = donors.points();
    Arrays.fill(cells, -1);
    for (int point = 0; point < points.count(); point++) {
      for (int at = points.start()[point]; at < points.start()[point + 1]; at++) {
        cells[points.rows()[at]] = point;
      }
    }
    return cells;
  }

  @Override
  public DonorWeights links(int from, int to) {
    return to - from == recipients.rows().length
        ? allLinks.get(() -> search(from, to))
        : search(from, to);
  }

  private DonorWeights search(int from, int to) {
    Points queries =
        recipients.only(
            point ->
                Arrays.stream(
                        recipients.rows(), recipients.start()[point], recipients.start()[point + 1])
                    .anyMatch(row -> row >= from && row < to));
    DonorWeights.Row[] rows = new DonorWeights.Row[to - from];
    donors.search(
        queries,
        rule.k(),
        run,
        (query, found) -> {
          Weights weights = new Weights(found);
          DonorWeights.Row shared = shared(found, weights);
          for (int at = queries.start()[query]; at < queries.start()[query + 1]; at++) {
            int recipient = queries.rows()[at];
            if (recipient >= from && recipient < to) {
              rows[recipient - from] =
                  weights.drawn()
                      ? shared.with(draw(found, recipient), found.places(), 1.0 / rule.k())
                      : shared;
            }
          }
        });
    return DonorWeights.of(
        rows, from, rule.ties() == Ties.RANDOM ? rowLimit() : donors.points().count());
  }

  private DonorWeights.Row shared(Neighbourhood found, Weights weights) {
    Points points = donors.points();
    boolean byRow = rule.ties() == Ties.RANDOM;
    int[] cells = new int[byRow ? rule.k() : weights.shared()];
    double[] omega = new double[cells.length];
    int next = 0;
    for (int entry = 0; entry < weights.shared(); entry++) {
      int point = found.point(entry);
      for (int i = 0; i < (byRow ? points.size(point) : 1); i++) {
        cells[next] = byRow ? points.rows()[points.start()[point] + i] : point;
        omega[next++] = weights.of(entry);
      }
    }
    return new DonorWeights.Row(Arrays.copyOf(cells, next), Arrays.copyOf(omega, next));
  }

  private int rowLimit() {
    return Arrays.stream(donors.points().rows()).max().orElse(0) + 1;
  }

  @Override
  public ListedMatches list() {
    int rows = recipients.rows().length;
    int[] listed = new int[Math.multiplyExact(rule.k(), rows)];
    double[] distances = new double[listed.length];
    Points points = donors.points();
    donors.search(
        recipients,
        rule.k(),
        run,
        (query, found) -> {
          found.settle(rule.k());
          for (int at = recipients.start()[query]; at < recipients.start()[query + 1]; at++) {
            int recipient = recipients.rows()[at];
            int next = recipient * rule.k();
            for (int entry = 0; entry < found.inside(); entry++) {
              for (int i = 0; i < points.size(found.point(entry)); i++, next++) {
                listed[next] = points.rows()[points.start()[found.point(entry)] + i];
                distances[next] = donors.index().distance(found.reach(entry));
              }
            }
            int[] drawn = draw(found, recipient);
            for (int i = 0; i < found.places(); i++, next++) {
              listed[next] = drawn[i];
              distances[next] = donors.index().distance(found.reach(found.inside()));
            }
          }
        });
    return new ListedMatches(rule.k(), listed, distances, rowLimit(), rule.weights());
  }
}
