package org.nonprobj.internal.numeric;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntBinaryOperator;
import java.util.function.IntConsumer;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.XoRoShiRo128PlusPlus;
import org.jspecify.annotations.Nullable;
import org.nonprobj.Progress;
import org.nonprobj.Warning;
import org.nonprobj.internal.options.Notice;

/**
 * The surroundings of one fit: its threads, seed, warnings, progress and cancellation.
 *
 * <p>Work is cut into pieces by its size alone and summed in a fixed order, so the number of
 * threads never changes a bit. Interrupting the thread that made the run cancels it at the next
 * piece.
 */
public final class Run {
  private static final int LEAST_ROWS = 4096;
  private static final int MOST_PIECES = 64;
  private static final int MOST_PARTIAL_SUMS = 1 << 23;
  // Made ahead, since a task may fail for want of memory.
  private static final IntBinaryOperator LOWER = Math::min;

  private final int threads;
  private final long seed;
  private final Progress progress;
  private final Thread owner;
  private final Map<Warning, Notice> notices = new LinkedHashMap<>();

  /** Work on the rows from {@code from} up to, but not including, {@code to}. */
  @FunctionalInterface
  public interface Rows {
    void accept(int from, int to);
  }

  /** Adds the terms of a range of rows to {@code sums}. */
  @FunctionalInterface
  public interface RowSums {
    void add(int from, int to, double[] sums);
  }

  /** Creates a run that the current thread owns. */
  public Run(int threads, long seed, Progress progress) {
    this(threads, seed, progress, Thread.currentThread());
  }

  private Run(int threads, long seed, Progress progress, Thread owner) {
    this.threads = threads;
    this.seed = seed;
    this.progress = progress;
    this.owner = owner;
  }

  /** Returns the seed. */
  public long seed() {
    return seed;
  }

  /** Returns a silent run on one thread. */
  public static Run serial(long seed) {
    return new Run(1, seed, Progress.NONE);
  }

  /** Returns a silent one-thread run with its own seed and warnings, for a replicate or a fold. */
  public Run child(String purpose, long index) {
    return new Run(1, streamSeed(purpose, index), Progress.NONE, owner);
  }

  /** Returns a random stream that depends on the seed, the purpose and the index alone. */
  public UniformRandomProvider random(String purpose, long index) {
    long state = streamSeed(purpose, index);
    return new XoRoShiRo128PlusPlus(mix(state), mix(~state));
  }

  private long streamSeed(String purpose, long index) {
    return mix(mix(mix(seed) + purpose.hashCode()) + index);
  }

  // SplitMix64, so that neighbouring seeds and indices give unrelated streams.
  private static long mix(long value) {
    long z = value + 0x9e3779b97f4a7c15L;
    z = (z ^ (z >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return z ^ (z >>> 31);
  }

  /** Records a warning from the template of a {@link Message}. */
  public void warn(String code, String template, @Nullable Object... values) {
    warn(Notice.of(code, template, values));
  }

  /** Records a warning; an identical one is kept once. */
  public synchronized void warn(Notice notice) {
    notices.putIfAbsent(notice.warning(), notice);
  }

  /** Returns the warnings so far. */
  public synchronized List<Warning> warnings() {
    return List.copyOf(notices.keySet());
  }

  /** Returns the same warnings, with their options as data. */
  public synchronized List<Notice> notices() {
    return List.copyOf(notices.values());
  }

  /** Passes on a line of tracing. */
  public synchronized void trace(String line) {
    progress.trace(line);
  }

  /** Throws {@link CancellationException} once the owner is interrupted. */
  public void checkCancelled() {
    if (owner.isInterrupted()) {
      throw new CancellationException("The fit was interrupted.");
    }
  }

  /** Returns the error for a wait that was interrupted, and keeps this thread's flag set. */
  public static CancellationException interrupted() {
    Thread.currentThread().interrupt();
    return new CancellationException("The fit was interrupted.");
  }

  /** Runs tasks 0 to count - 1 in parallel, and reports them as a stage of progress. */
  public void forEach(String stage, int count, IntConsumer task) {
    int[] done = {0};
    forEach(
        count,
        index -> {
          task.accept(index);
          synchronized (this) {
            progress.advance(stage, ++done[0], count);
          }
        });
  }

  /** Runs tasks 0 to count - 1 on this thread, and reports them as a stage of progress. */
  public void forEachInTurn(String stage, int count, IntConsumer task) {
    new Run(1, seed, progress, owner).forEach(stage, count, task);
  }

  /** Returns a run on the same threads whose warnings are kept apart, for side calculations. */
  public Run aside() {
    return new Run(threads, seed, progress, owner);
  }

  /** Runs tasks 0 to count - 1 in parallel. Of several failures, the lowest task's is thrown. */
  public void forEach(int count, IntConsumer task) {
    int workers = Math.min(threads, count);
    if (workers <= 1) {
      for (int index = 0; index < count; index++) {
        checkCancelled();
        task.accept(index);
      }
      return;
    }
    AtomicInteger next = new AtomicInteger();
    AtomicInteger firstFailed = new AtomicInteger(count);
    @Nullable Throwable[] failures = new Throwable[count + 1];
    Runnable work =
        () -> {
          for (int index = next.getAndIncrement(); index < count; index = next.getAndIncrement()) {
            try {
              if (index < firstFailed.get()) {
                checkCancelled();
                task.accept(index);
              }
            } catch (RuntimeException | Error e) {
              failures[index] = e;
              firstFailed.accumulateAndGet(index, LOWER);
            }
          }
        };
    try {
      Helpers.share(work, workers - 1);
    } catch (InterruptedException e) {
      throw interrupted();
    }
    if (failures[firstFailed.get()] instanceof RuntimeException exception) {
      throw exception;
    }
    if (failures[firstFailed.get()] instanceof Error error) {
      throw error;
    }
  }

  /** Covers the rows with ranges, in parallel. */
  public void forRows(int rows, Rows work) {
    int pieces = pieces(rows, 1);
    forEach(pieces, piece -> work.accept(edge(rows, piece, pieces), edge(rows, piece + 1, pieces)));
  }

  /** Returns {@code width} sums over the rows. */
  public double[] sum(int rows, int width, RowSums terms) {
    int pieces = pieces(rows, width);
    double[][] partial = new double[pieces][];
    forEach(
        pieces,
        piece -> {
          partial[piece] = new double[width];
          terms.add(edge(rows, piece, pieces), edge(rows, piece + 1, pieces), partial[piece]);
        });
    for (int piece = 1; piece < pieces; piece++) {
      Vectors.addTo(partial[0], 1, partial[piece]);
    }
    return partial[0];
  }

  /** Says whether work on so many rows is shared among threads. */
  public static boolean splits(int rows) {
    return pieces(rows, 1) > 1;
  }

  private static int pieces(int rows, int width) {
    int affordable = Math.min(MOST_PIECES, MOST_PARTIAL_SUMS / Math.max(1, width));
    return Math.max(1, Math.min(affordable, rows / LEAST_ROWS));
  }

  private static int edge(int rows, int piece, int pieces) {
    return (int) ((long) rows * piece / pieces);
  }
}
