package org.nonprobj.internal.matching;

/** An exact search of the donors' distinct points. Safe between threads. */
interface Index {
  /** Returns how many queries are best searched together. */
  default int batch() {
    return 1;
  }

  /** Offers each of {@code count} queries, from {@code first}, every point within its bound. */
  void search(Points queries, int first, int count, Neighbourhood[] into);

  /** Turns the reach that the search ranks by, by default a squared distance, into a distance. */
  default double distance(double reach) {
    return Math.sqrt(reach);
  }
}
