package org.nonprobj.rbridge;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.nonprobj.BadInputException;
import org.nonprobj.EstimationException;
import org.nonprobj.Progress;
import org.nonprobj.internal.matrix.MatrixBuilder;
import org.nonprobj.internal.matrix.ModelMatrix;

/**
 * One piece of work on its own thread. R's thread fills the inputs, starts it, polls, and reads the
 * results; so R stays free to draw progress, answer questions and notice Ctrl-C.
 */
final class Job implements Progress {
  private static final long CLOSING_MILLIS = 500;

  /** What R sees when it polls, in lower case. */
  enum State {
    RUNNING,
    ASKING,
    DONE,
    BAD_INPUT,
    ESTIMATION_ERROR,
    OUT_OF_MEMORY,
    INTERNAL_ERROR
  }

  /** What a thread asks R, and R's answer or the exception that stands for its error. */
  private static final class Question {
    final String topic;
    final Values values;
    final Values answer = new Values();
    @Nullable RuntimeException failure;

    Question(String topic, Values values) {
      this.topic = topic;
      this.values = values;
    }
  }

  final Values inputs = new Values();
  final Values results = new Values();
  final Map<String, MatrixBuilder> matrices = new HashMap<>();

  private final List<String> trace = new ArrayList<>();
  private State state = State.RUNNING;
  private String failure = "";
  private String[] progress = {};
  private @Nullable Question question;
  private boolean closed;
  private @Nullable Thread worker;

  ModelMatrix matrix(String key) {
    return builder(key).build();
  }

  MatrixBuilder builder(String key) {
    return Objects.requireNonNull(matrices.get(key), key);
  }

  void start(Consumer<Job> task) {
    worker = new Thread(() -> work(task), "nonprobj-fit");
    worker.setDaemon(true);
    worker.start();
  }

  private void work(Consumer<Job> task) {
    try {
      task.accept(this);
      end(State.DONE, "");
    } catch (BadInputException e) {
      end(State.BAD_INPUT, String.valueOf(e.getMessage()));
    } catch (EstimationException e) {
      end(State.ESTIMATION_ERROR, String.valueOf(e.getMessage()));
    } catch (OutOfMemoryError e) {
      end(State.OUT_OF_MEMORY, "");
    } catch (RuntimeException | Error e) {
      // Whatever ends the thread must reach R, which would otherwise poll for ever.
      String place = e.getStackTrace().length == 0 ? "" : " at " + e.getStackTrace()[0];
      end(State.INTERNAL_ERROR, "A fault in nonprobj, not in your input: " + e + place);
    }
  }

  private synchronized void end(State outcome, String message) {
    state = outcome;
    failure = message;
    notifyAll();
  }

  /** Returns as soon as the work ends or asks, and else after the given time. */
  synchronized State await(int millis) throws InterruptedException {
    long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(millis);
    while (state == State.RUNNING && deadline - System.nanoTime() > 0) {
      TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
    }
    return state;
  }

  synchronized String failure() {
    return failure;
  }

  /**
   * Waits for the answer of the R function that {@code finish_task} has under this topic. Several
   * threads may ask, and take turns.
   *
   * @throws BadInputException with the message of an error in R
   * @throws EstimationException when R's error is of that class
   * @throws CancellationException when R is interrupted
   */
  synchronized Values ask(String topic, Values values) {
    waitUntil(() -> question == null);
    Question own = new Question(topic, values);
    question = own;
    state = State.ASKING;
    notifyAll();
    try {
      waitUntil(() -> state != State.ASKING);
    } finally {
      question = null;
      notifyAll();
    }
    if (own.failure != null) {
      throw own.failure;
    }
    return own.answer;
  }

  private synchronized void waitUntil(BooleanSupplier ready) {
    try {
      while (!closed && !ready.getAsBoolean()) {
        wait();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    if (closed || Thread.currentThread().isInterrupted()) {
      throw new CancellationException("R stopped waiting for the fit.");
    }
  }

  synchronized String topic() {
    return Objects.requireNonNull(question).topic;
  }

  /** Returns what R reads: the open question, or else the results. */
  synchronized Values outgoing() {
    return question == null ? results : question.values;
  }

  /** Returns what R writes: the answer to the open question, or else the inputs. */
  synchronized Values incoming() {
    return question == null ? inputs : question.answer;
  }

  synchronized void resume(@Nullable RuntimeException failure) {
    Objects.requireNonNull(question).failure = failure;
    state = State.RUNNING;
    notifyAll();
  }

  @Override
  public synchronized void advance(String stage, int done, int total) {
    progress = new String[] {stage, Integer.toString(done), Integer.toString(total)};
  }

  synchronized String[] progress() {
    return progress;
  }

  @Override
  public synchronized void trace(String line) {
    trace.add(line);
  }

  synchronized String[] takeTrace() {
    String[] lines = trace.toArray(String[]::new);
    trace.clear();
    return lines;
  }

  /** Stops the work, and gives it a moment to end so that the next fit has the cores. */
  void close() throws InterruptedException {
    synchronized (this) {
      closed = true;
      notifyAll();
    }
    if (worker != null) {
      worker.interrupt();
      worker.join(CLOSING_MILLIS);
    }
  }
}
