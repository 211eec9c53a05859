package org.nonprobj.rbridge;

import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Everything that R calls. R opens a job, starts a task on a list of inputs, polls until the list
 * of results comes back, and closes the job. {@link Crossing} says how lists travel.
 */
public final class Bridge {
  private static final Map<Integer, Job> JOBS = new ConcurrentHashMap<>();
  private static final AtomicInteger LAST_JOB = new AtomicInteger();

  private Bridge() {}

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

  /** Takes over a long array of the list that R sends next. */
  public static void hold(int job, double[] values) {
    job(job).crossing.hold(values);
  }

  /** Takes over a long array of the list that R sends next. */
  public static void hold(int job, int[] values) {
    job(job).crossing.hold(values);
  }

  /** Starts the task of this name on a thread of its own. */
  public static void start(int job, String task, byte[] inputs) {
    job(job).inputs.elements.putAll(job(job).crossing.read(inputs).elements);
    job(job).start(Tasks.named(task));
  }

  /** Waits until the job ends or asks, or for this long, and returns {@link Job#await its news}. */
  public static byte[] await(int job, int millis) throws InterruptedException {
    return job(job).crossing.write(job(job).await(millis));
  }

  /** Lets the job go on with R's {@link Job#resume reply} to its question. */
  public static void answer(int job, byte[] reply) {
    job(job).resume(job(job).crossing.read(reply));
  }

  /** Returns the next long array of the last news. */
  public static double[] doubles(int job) {
    return (double[]) job(job).crossing.next();
  }

  /** Returns the next long array of the last news. */
  public static int[] ints(int job) {
    return (int[]) job(job).crossing.next();
  }

  private static Job job(int id) {
    return Objects.requireNonNull(JOBS.get(id), "no such job");
  }
}
