package org.nonprobj.internal.csv;

/**
 * How reading is shared out. No result depends on it.
 *
 * @param blockBytes the text that a thread splits at a time, which should fit its cache
 * @param blocks the number of blocks between two meetings of the threads
 */
record Parallelism(int threads, int blockBytes, int blocks) {
  static Parallelism usual() {
    return new Parallelism(Runtime.getRuntime().availableProcessors(), 1 << 16, 60);
  }

  int windowBytes() {
    return blockBytes * blocks;
  }
}
