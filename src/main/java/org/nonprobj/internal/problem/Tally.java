package org.nonprobj.internal.problem;

import java.io.Serializable;
import java.util.BitSet;
import org.nonprobj.internal.matrix.Block;
import org.nonprobj.internal.matrix.Sample;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;

/**
 * What one pass shows of the sample's weights and targets.
 *
 * @param size Σ w
 * @param based Σ w·a
 * @param squares Σ w·a²
 * @param weighted the rows of positive weight
 * @param whole whether every case weight is a whole number, and so a frequency
 * @param gappy the targets that some row did not answer
 * @param numeric the targets that are not 0 or 1 in every row
 */
public record Tally(
    double size,
    double based,
    double squares,
    long weighted,
    boolean whole,
    BitSet gappy,
    BitSet numeric)
    implements Serializable {
  static Tally of(Sample sample, Run run) {
    return sample.reduce(Tally::of, Tally::plus, run);
  }

  private static Tally of(Block block, Run run) {
    double[] w = block.cases();
    long weighted = 0;
    for (int i = 0; i < w.length; i++) {
      weighted += w[i] > 0 ? (long) block.count(i) : 0;
    }
    double size = Vectors.sum(w);
    double based = block.base() == null ? size : Vectors.sum(block.weights());
    double squares = block.base() == null ? size : Vectors.sum(block.timesBase(block.weights()));
    Tally tally =
        new Tally(size, based, squares, weighted, CaseWeights.whole(w), new BitSet(), new BitSet());
    run.forEach(
        block.targets().size(),
        t -> {
          double sum = 0;
          double spread = 0;
          for (double y : block.targets().get(t)) {
            double off = Math.abs(y * (1 - y));
            sum += y;
            spread += Double.isNaN(off) ? 0 : off;
          }
          synchronized (tally) {
            tally.gappy.set(t, Double.isNaN(sum));
            tally.numeric.set(t, spread > 0);
          }
        });
    return tally;
  }

  private Tally plus(Tally other) {
    return new Tally(
        size + other.size,
        based + other.based,
        squares + other.squares,
        weighted + other.weighted,
        whole && other.whole,
        either(gappy, other.gappy),
        either(numeric, other.numeric));
  }

  private static BitSet either(BitSet a, BitSet b) {
    BitSet either = (BitSet) a.clone();
    either.or(b);
    return either;
  }

  /** Returns the number of independent units behind the weights. */
  public double units() {
    return whole ? size : (double) weighted;
  }

  /** Returns Kish's design effect of the base weights, by which they raise a model's variances. */
  public double baseEffect() {
    return squares / based * (size / based);
  }

  /** Says whether a target's mean is a share. */
  public boolean share(int target) {
    return !numeric.get(target);
  }
}
