package org.nonprobj.rbridge;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.nonprobj.BadInputException;
import org.nonprobj.EstimationException;
import org.nonprobj.internal.matrix.MatrixBuilder;
import org.nonprobj.internal.matrix.ModelMatrix;

/**
 * Everything that R calls. R opens a job, puts arrays and matrices into it, starts a task, polls,
 * reads the results and closes it. Arrays that R passes become the job's own.
 */
public final class Bridge {
  private static final Map<Integer, Job> JOBS = new ConcurrentHashMap<>();
  private static final AtomicInteger LAST_JOB = new AtomicInteger();

  private Bridge() {}

  /** Checks pairs of a name and a value, and returns all of the control's options as pairs. */
  public static String[] control(String function, String[] pairs) {
    return Controls.complete(function, pairs);
  }

  /** Refuses a model that is too wide, before R builds anything for it. */
  public static void checkColumnCount(double columns) {
    ModelMatrix.checkColumnCount((long) columns);
  }

  /** Applies one of the functions that {@code method_ps} lists to each value. */
  public static double[] link(String link, String function, double[] values) {
    return Arrays.stream(values).map(Links.named(link, function)).toArray();
  }

  /** Returns the most that the heap can hold. */
  public static double heapBytes() {
    return (double) Runtime.getRuntime().maxMemory();
  }

  /** Returns the number of a new job. */
  public static int open() {
    int id = LAST_JOB.incrementAndGet();
    JOBS.put(id, new Job());
    return id;
  }

  /** Stops the job if it runs, and forgets it. */
  public static void close(int job) throws InterruptedException {
    Objects.requireNonNull(JOBS.remove(job)).close();
  }

  /** Sets an input. */
  public static void put(int job, String path, double[] values) {
    job(job).incoming().put(path, values);
  }

  /** Sets an input. */
  public static void put(int job, String path, int[] values) {
    job(job).incoming().put(path, values);
  }

  /** Sets an input. */
  public static void put(int job, String path, String[] values) {
    job(job).incoming().put(path, values);
  }

  /** Starts a model matrix. */
  public static void newMatrix(int job, String key, int rows) {
    job(job).matrices.put(key, new MatrixBuilder(rows));
  }

  /** Adds the column of ones to a matrix. */
  public static void addIntercept(int job, String key) {
    job(job).builder(key).intercept();
  }

  /** Adds a numeric column to a matrix. */
  public static void addNumeric(int job, String key, String name, double[] values) {
    job(job).builder(key).numeric(name, values);
  }

  /**
   * Adds a term that is kept as codes.
   *
   * @param codes each row's level, from 1
   * @param columnOfCode each level's position in {@code columns}, from 1, or 0 for a baseline
   * @param values each row's value in its column; empty for 1
   */
  public static void addCoded(
      int job,
      String key,
      String label,
      String[] levels,
      int[] codes,
      int[] columnOfCode,
      String[] columns,
      double[] values) {
    job(job)
        .builder(key)
        .coded(
            label,
            List.of(levels),
            fromZero(codes),
            fromZero(columnOfCode),
            List.of(columns),
            values.length == 0 ? null : values);
  }

  /** Adds a term's dense columns, one after another in {@code values}. */
  public static void addTerm(int job, String key, String label, String[] columns, double[] values) {
    int rows = values.length / columns.length;
    double[][] split = new double[columns.length][];
    Arrays.setAll(split, j -> Arrays.copyOfRange(values, j * rows, (j + 1) * rows));
    job(job).builder(key).term(label, List.of(columns), split);
  }

  /** Starts the task of this name on a thread of its own. */
  public static void start(int job, String task) {
    job(job).start(Tasks.named(task));
  }

  /** Waits until the job ends or asks, or for this long, and returns its state. */
  public static String await(int job, int millis) throws InterruptedException {
    return job(job).await(millis).name().toLowerCase(Locale.ROOT);
  }

  /** Returns the stage, its finished steps and all its steps; empty before the first stage. */
  public static String[] progress(int job) {
    return job(job).progress();
  }

  /** Returns the lines of tracing since the last call. */
  public static String[] takeTrace(int job) {
    return job(job).takeTrace();
  }

  /** Returns the topic of the job's question. */
  public static String topic(int job) {
    return job(job).topic();
  }

  /** Lets the job go on with the answer that R has put. */
  public static void answer(int job) {
    job(job).resume(null);
  }

  /** Throws R's error in the thread that asked. */
  public static void refuse(int job, boolean estimation, String message) {
    job(job).resume(estimation ? new EstimationException(message) : new BadInputException(message));
  }

  /** Returns why the job failed. */
  public static String failure(int job) {
    return job(job).failure();
  }

  /** Returns each result's path followed by the name of the method that reads it. */
  public static String[] resultIndex(int job) {
    return job(job).outgoing().index();
  }

  /** Returns a result. */
  public static double[] doubles(int job, String path) {
    return job(job).outgoing().doubles(path);
  }

  /** Returns a result. */
  public static int[] ints(int job, String path) {
    return job(job).outgoing().ints(path);
  }

  /** Returns a result. */
  public static String[] strings(int job, String path) {
    return job(job).outgoing().strings(path);
  }

  private static Job job(int id) {
    return Objects.requireNonNull(JOBS.get(id), "no such job");
  }

  /** Turns R's positions into Java's, in place. */
  static int[] fromZero(int[] positions) {
    for (int i = 0; i < positions.length; i++) {
      positions[i]--;
    }
    return positions;
  }
}
