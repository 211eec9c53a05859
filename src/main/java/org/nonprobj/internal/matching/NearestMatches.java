package org.nonprobj.internal.matching;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.nonprobj.PmmWeights;
import org.nonprobj.Ties;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;

/**
 * Each recipient's k nearest donors. Nothing is stored for a recipient: each pass searches again,
 * once for each distinct point, and draws the same ties from that recipient's own stream. So memory
 * is linear in the two samples whatever k is.
 */
public final class NearestMatches implements Matches {
  private static final String STREAM = "tied donors";

  private final Donors donors;
  private final Points recipients;
  private final MatchRule rule;
  private final Run run;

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
        targets.stream().map(y -> new Imputed(new double[rows], new double[rows])).toList();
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
    for (int at = recipients.start()[query]; at < recipients.start()[query + 1]; at++) {
      int recipient = recipients.rows()[at];
      double drawn = weights.drawn() ? y.sum(draw(found, recipient), found.places()) : 0;
      into.values()[recipient] = shared + drawn / k;
      into.tieVariance()[recipient] = tieVariance;
    }
  }

  @Override
  public Usage usage(double[] share) {
    Points points = donors.points();
    Usage usage = new Usage(new double[donors.count()], new double[donors.count()]);
    // A point's shared weights are summed once and spread later; lone donors take theirs at once.
    Map<Integer, double[]> crowded = new HashMap<>();
    double[] shares = recipients.sums(share);
    double[] squares = recipients.sums(Vectors.times(share, share));
    donors.search(
        recipients,
        0,
        recipients.count(),
        rule.k(),
        run,
        (query, found) -> {
          Weights weights = new Weights(found);
          for (int entry = 0; entry < weights.shared(); entry++) {
            double omega = weights.of(entry);
            double kappa = shares[query] * omega;
            double square = squares[query] * omega * omega;
            if (found.size(entry) == 1) {
              add(usage, points.rows()[points.start()[found.point(entry)]], kappa, square);
            } else {
              double[] sums = crowded.computeIfAbsent(found.point(entry), unused -> new double[2]);
              sums[0] += kappa;
              sums[1] += square;
            }
          }
          if (weights.drawn()) {
            addDraws(query, found, share, usage);
          }
        });
    crowded.forEach(
        (point, sums) -> {
          for (int at = points.start()[point]; at < points.start()[point + 1]; at++) {
            add(usage, points.rows()[at], sums[0], sums[1]);
          }
        });
    return usage;
  }

  private void addDraws(int query, Neighbourhood found, double[] share, Usage usage) {
    for (int at = recipients.start()[query]; at < recipients.start()[query + 1]; at++) {
      int recipient = recipients.rows()[at];
      double kappa = share[recipient] / rule.k();
      int[] drawn = draw(found, recipient);
      for (int i = 0; i < found.places(); i++) {
        add(usage, drawn[i], kappa, kappa * kappa);
      }
    }
  }

  private static void add(Usage usage, int donor, double kappa, double square) {
    usage.kappa()[donor] += kappa;
    usage.squares()[donor] += square;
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
              for (int i = 0; i < found.size(entry); i++, next++) {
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
    return new ListedMatches(rule.k(), listed, distances, donors.count(), rule.weights());
  }
}
