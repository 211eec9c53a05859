package org.nonprobj.internal.matching;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.numeric.Run;

/**
 * A kd-tree over distinct points. A node cuts its most variable coordinate at the mean, which parts
 * the zeros of a dummy from its ones where a median would leave some of each on both sides.
 */
final class KdTree implements Index {
  private static final int LEAF = 32;
  // Bounds prune less in many dimensions, so fewer and larger leaves pay there.
  private static final int WIDE = 16;
  private static final int WIDE_LEAF = 128;
  private static final int SAMPLE = 24;
  private static final int TASKS = 32;
  // Bounds are updated in place, so they carry rounding that must not cut off a tie.
  private static final double SLACK = 1 - 1e-9;

  private final int width;
  private final double[] coordinates;
  private final int[] formerNumbers;
  private final Node root;
  private final @Nullable Indicators indicators;

  private static final class Node {
    final int from;
    final int to;
    int axis;
    double leftMost;
    double rightLeast;
    @Nullable Node left;
    @Nullable Node right;

    Node(int from, int to) {
      this.from = from;
      this.to = to;
    }
  }

  /** Builds the tree by reordering the points' coordinates; see {@link #formerNumbers}. */
  KdTree(Points points, Run run) {
    width = points.width();
    coordinates = points.coordinates();
    formerNumbers = IntStream.range(0, points.count()).toArray();
    root = new Node(0, points.count());
    int small = Math.max(4096, points.count() / TASKS);
    for (List<Node> level = List.of(root); !level.isEmpty(); ) {
      List<Node> nodes = level;
      run.forEach(nodes.size(), i -> grow(nodes.get(i), size(nodes.get(i)) <= small));
      level =
          nodes.stream()
              .filter(node -> size(node) > small)
              .flatMap(node -> Stream.of(node.left, node.right))
              .toList();
    }
    indicators = Indicators.of(points);
  }

  /** Returns, for each point in the tree's order, its number before. */
  int[] formerNumbers() {
    return formerNumbers;
  }

  private static int size(Node node) {
    return node.to - node.from;
  }

  private void grow(Node node, boolean toLeaves) {
    if (size(node) <= (width > WIDE ? WIDE_LEAF : LEAF)) {
      return;
    }
    int middle = partition(node, chooseCut(node));
    Node left = new Node(node.from, middle);
    Node right = new Node(middle, node.to);
    node.left = left;
    node.right = right;
    if (toLeaves) {
      grow(left, true);
      grow(right, true);
    }
  }

  // Sampled points are distinct, so some axis has a cut with points on both sides.
  private double chooseCut(Node node) {
    int sample = size(node) > 64 * SAMPLE ? 8 * SAMPLE : SAMPLE;
    int stride = size(node) / sample * width;
    double largest = -1;
    double cut = 0;
    for (int axis = 0; axis < width; axis++) {
      int at = node.from * width + axis;
      double origin = coordinates[at];
      double sum = 0;
      double squares = 0;
      double other = origin;
      for (int s = 1; s < sample; s++) {
        double value = coordinates[at + s * stride];
        sum += value - origin;
        squares += (value - origin) * (value - origin);
        other = value != origin ? value : other;
      }
      double variance = squares - sum * sum / sample;
      if (other != origin && (largest < 0 || variance > largest)) {
        largest = variance > 0 ? variance : 0;
        node.axis = axis;
        cut = origin + sum / sample;
        if (!(variance > 0 && parts(cut, at, stride, sample))) {
          cut = Math.min(origin, other);
        }
      }
    }
    return cut;
  }

  private boolean parts(double cut, int at, int stride, int sample) {
    for (int s = 1; s < sample; s++) {
      if ((coordinates[at + s * stride] <= cut) != (coordinates[at] <= cut)) {
        return true;
      }
    }
    return false;
  }

  private int partition(Node node, double cut) {
    int low = node.from;
    int high = node.to - 1;
    double leftMost = Double.NEGATIVE_INFINITY;
    double rightLeast = Double.POSITIVE_INFINITY;
    while (true) {
      double value = coordinates[low * width + node.axis];
      for (; value <= cut; value = coordinates[++low * width + node.axis]) {
        leftMost = Math.max(leftMost, value);
      }
      value = coordinates[high * width + node.axis];
      for (; value > cut; value = coordinates[--high * width + node.axis]) {
        rightLeast = Math.min(rightLeast, value);
      }
      if (low > high) {
        node.leftMost = leftMost;
        node.rightLeast = rightLeast;
        return low;
      }
      swap(low, high);
    }
  }

  private void swap(int a, int b) {
    for (int j = 0; j < width; j += 4) {
      swapCoordinates(a * width + j, b * width + j);
      swapCoordinates(a * width + j + 1, b * width + j + 1);
      swapCoordinates(a * width + j + 2, b * width + j + 2);
      swapCoordinates(a * width + j + 3, b * width + j + 3);
    }
    int number = formerNumbers[a];
    formerNumbers[a] = formerNumbers[b];
    formerNumbers[b] = number;
  }

  private void swapCoordinates(int a, int b) {
    double value = coordinates[a];
    coordinates[a] = coordinates[b];
    coordinates[b] = value;
  }

  @Override
  public int batch() {
    return 16;
  }

  @Override
  public void search(Points queries, int first, int count, Neighbourhood[] into) {
    Descent descent = new Descent();
    for (int q = 0; q < count; q++) {
      descent.search(queries, first + q, into[q]);
    }
  }

  /** Searches for one query, and returns the number of points that it had to measure in full. */
  int effort(Points queries, int query, Neighbourhood found) {
    Descent descent = new Descent();
    descent.search(queries, query, found);
    return descent.measured;
  }

  /** The state of a search, reused from query to query. */
  private final class Descent {
    private final double[] query = new double[width];
    private final long[] queryBits = new long[Indicators.words(width)];
    // The squared distance to the current node's box, on each axis.
    private final double[] offsets = new double[width];
    private @Nullable Indicators packed;
    private int measured;

    void search(Points queries, int index, Neighbourhood found) {
      System.arraycopy(queries.coordinates(), index * width, query, 0, width);
      packed =
          indicators != null && Indicators.pack(query, 0, width, queryBits, 0) ? indicators : null;
      descend(root, 0, found);
    }

    private void descend(Node node, double least, Neighbourhood found) {
      Node left = node.left;
      Node right = node.right;
      if (left == null || right == null) {
        if (packed != null) {
          packed.measure(node.from, node.to, queryBits, found);
        } else {
          measure(node.from, node.to, found);
        }
        return;
      }
      double pastLeft = query[node.axis] - node.leftMost;
      double beforeRight = node.rightLeast - query[node.axis];
      boolean leftFirst = pastLeft < beforeRight;
      descend(leftFirst ? left : right, least, found);
      double gap = leftFirst ? beforeRight : pastLeft;
      double former = offsets[node.axis];
      double further = least - former + gap * gap;
      if (!(further * SLACK > found.bound())) {
        offsets[node.axis] = gap * gap;
        descend(leftFirst ? right : left, further, found);
        offsets[node.axis] = former;
      }
    }

    private void measure(int from, int to, Neighbourhood found) {
      measured += to - from;
      double q0 = query[0];
      double q1 = query[1];
      double q2 = query[2];
      double q3 = query[3];
      double bound = found.bound();
      for (int point = from; point < to; point++) {
        int p = point * width;
        double reach = squares(p, q0, q1, q2, q3);
        for (int j = 4; j < width && reach <= bound; j += 4) {
          reach += squares(p + j, query[j], query[j + 1], query[j + 2], query[j + 3]);
        }
        if (reach <= bound) {
          found.offer(point, reach);
          bound = found.bound();
        }
      }
    }
  }

  private double squares(int p, double q0, double q1, double q2, double q3) {
    double a = coordinates[p] - q0;
    double b = coordinates[p + 1] - q1;
    double c = coordinates[p + 2] - q2;
    double d = coordinates[p + 3] - q3;
    return (a * a + b * b) + (c * c + d * d);
  }
}
