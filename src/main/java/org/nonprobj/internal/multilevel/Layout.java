package org.nonprobj.internal.multilevel;

import java.util.Arrays;
import java.util.List;
import org.nonprobj.internal.problem.Domains;

/**
 * Where each coefficient sits. The dense part comes first: the fixed columns, then the sampled
 * levels of every term but the largest. The largest term's sampled levels follow, and last come the
 * levels that the sample lacks, which take no part in the fit.
 */
final class Layout {
  final List<Domains> terms;
  final int fixed;
  final int dense;
  final int fitted;
  final int total;
  final int largest;

  /** The number of sampled levels of each term. */
  final int[] levels;

  /** The position of each level of each term. */
  final int[][] position;

  /** The term of each position, or -1 for a fixed column. */
  final int[] termAt;

  Layout(int fixed, List<Domains> terms, int[] rows) {
    this.terms = List.copyOf(terms);
    this.fixed = fixed;
    levels = new int[terms.size()];
    position = new int[terms.size()][];
    boolean[][] sampled = new boolean[terms.size()][];
    int most = 0;
    for (int k = 0; k < levels.length; k++) {
      position[k] = new int[terms.get(k).labels().size()];
      sampled[k] = new boolean[position[k].length];
      int[] codes = terms.get(k).sampleCodes();
      for (int row : rows) {
        levels[k] += sampled[k][codes[row]] ? 0 : 1;
        sampled[k][codes[row]] = true;
      }
      most = levels[k] > levels[most] ? k : most;
    }
    largest = most;
    total = fixed + Arrays.stream(position).mapToInt(term -> term.length).sum();
    termAt = new int[total];
    Arrays.fill(termAt, -1);
    int next = fixed;
    for (int k = 0; k < levels.length; k++) {
      next = k == largest ? next : place(k, sampled[k], true, next);
    }
    dense = next;
    next = place(largest, sampled[largest], true, next);
    fitted = next;
    for (int k = 0; k < levels.length; k++) {
      next = place(k, sampled[k], false, next);
    }
  }

  private int place(int term, boolean[] sampled, boolean wanted, int first) {
    int next = first;
    for (int level = 0; level < sampled.length; level++) {
      if (sampled[level] == wanted) {
        termAt[next] = term;
        position[term][level] = next++;
      }
    }
    return next;
  }
}
