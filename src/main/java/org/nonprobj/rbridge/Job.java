package org.nonprobj.rbridge;

import static org.nonprobj.internal.options.Faults.badInput;
import static org.nonprobj.internal.options.Faults.estimationError;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.nonprobj.BadInputException;
import org.nonprobj.EstimationException;
import org.nonprobj.Progress;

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

  /** What a thread asks R, and R's reply. */
  private static final class Question {
    final String topic;
    final Values values;
    Values reply = new Values();

    Question(String topic, Values values) {
      this.topic = topic;
      this.values = values;
    }
  }

  final Values inputs = new Values();
  final Values results = new Values();
  final Crossing crossing = new Crossing();

  private final List<String> trace = new ArrayList<>();
  private State state = State.RUNNING;
  private String failure = "";
  private String[] progress = {};
  private @Nullable Question question;
  private boolean closed;
  private @Nullable Thread worker;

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

  /**
   * Returns the news for R as soon as the work ends or asks, and else after the given time. Its
   * {@code values} are the question or the results.
   */
  synchronized Values await(int millis) throws InterruptedException {
    long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(millis);
    while (state == State.RUNNING && question == null && deadline - System.nanoTime() > 0) {
      TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
    }
    // R takes a question first, even if the work has ended meanwhile.
    State seen = question == null ? state : State.ASKING;
    Values news =
        new Values()
            .put("state", seen.name().toLowerCase(Locale.ROOT))
            .put("failure", failure)
            .put("progress", progress)
            .put("trace", trace);
    trace.clear();
    if (question != null) {
      return news.put("topic", question.topic).store("values", question.values);
    }
    // A failure may have left warnings that explain it.
    return state == State.RUNNING ? news : news.store("values", results);
  }

  /**
   * Waits for the answer of the R function that {@code run_task} has under this topic. Several
   * threads may ask, and take turns.
   *
   * @throws BadInputException with the message of an error in R
   * @throws EstimationException when R's error is of that class
   * @throws CancellationException when R is interrupted
   */
  synchronized Values ask(String topic, Values values) {
    tell(topic, values);
    Question own = Objects.requireNonNull(question);
    waitUntil(() -> !own.equals(question));
    if (own.reply.has("error")) {
      String message = own.reply.text("error");
      throw own.reply.flag("estimation") ? estimationError("%s", message) : badInput("%s", message);
    }
    return own.reply.at("answer");
  }

  /** Hands R something to work on, and goes on without an answer. */
  synchronized void tell(String topic, Values values) {
    waitUntil(() -> question == null);
    question = new Question(topic, values);
    notifyAll();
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

  /** Takes R's {@code answer}, or its {@code error} and whether that is one of estimation. */
  synchronized void resume(Values reply) {
    Objects.requireNonNull(question).reply = reply;
    question = null;
    notifyAll();
  }

  @Override
  public synchronized void advance(String stage, int done, int total) {
    progress = new String[] {stage, Integer.toString(done), Integer.toString(total)};
  }

  @Override
  public synchronized void trace(String line) {
    trace.add(line);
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
