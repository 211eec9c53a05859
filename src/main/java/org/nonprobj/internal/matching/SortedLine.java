package org.nonprobj.internal.matching;

import java.util.Arrays;

/** Scores in ascending order: a binary search, then a walk outwards. */
record SortedLine(double[] scores) implements Index {
  /** Returns the number of scores below a value. */
  int position(double score) {
    int found = Arrays.binarySearch(scores, score);
    return found >= 0 ? found : -found - 1;
  }

  /**
   * Returns the rounding in a distance from a score. A linear model puts the ages 39 and 41 equally
   * far from 40, and the last bits of the predictions must not decide between them.
   */
  double rounding(double score) {
    double lower = Math.abs(scores[scores.length / 4]);
    double upper = Math.abs(scores[scores.length - 1 - scores.length / 4]);
    return Neighbourhood.TIE * (Math.abs(score) + (scores.length < 5 ? 0 : lower + upper));
  }

  @Override
  public void search(Points queries, int first, int count, Neighbourhood[] into) {
    for (int q = 0; q < count; q++) {
      double score = queries.coordinates()[first + q];
      walk(score, queries.coordinates() == scores ? first + q : position(score), into[q]);
    }
  }

  private void walk(double score, int position, Neighbourhood found) {
    found.allow(rounding(score));
    int left = position - 1;
    int right = position;
    while (left >= 0 || right < scores.length) {
      boolean goLeft =
          right == scores.length || (left >= 0 && score - scores[left] < scores[right] - score);
      int point = goLeft ? left-- : right++;
      double distance = Math.abs(scores[point] - score);
      if (distance > found.bound()) {
        return;
      }
      found.offer(point, distance);
    }
  }

  @Override
  public double distance(double reach) {
    return reach;
  }
}
