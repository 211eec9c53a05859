package org.nonprobj.internal.numeric;

import java.util.concurrent.CancellationException;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** Numbered tasks that several threads take in order, until all are done or one fails. */
final class TaskQueue {
  private final int count;
  private final IntConsumer task;
  private int next;
  private int running;
  private int failedIndex = Integer.MAX_VALUE;
  private @Nullable Throwable failure;

  TaskQueue(int count, IntConsumer task) {
    this.count = count;
    this.task = task;
  }

  void work() {
    for (int index = take(); index >= 0; index = take()) {
      Throwable thrown = null;
      try {
        task.accept(index);
      } catch (RuntimeException | Error e) {
        thrown = e;
      }
      release(index, thrown);
    }
  }

  /** Waits for the tasks in flight, then throws the first failure. */
  synchronized void finish() {
    try {
      while (running > 0) {
        wait();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("The fit was interrupted.");
    }
    if (failure instanceof RuntimeException exception) {
      throw exception;
    }
    if (failure instanceof Error error) {
      throw error;
    }
  }

  private synchronized int take() {
    if (next == count || failure != null) {
      return -1;
    }
    running++;
    return next++;
  }

  private synchronized void release(int index, @Nullable Throwable thrown) {
    if (thrown != null && index < failedIndex) {
      failedIndex = index;
      failure = thrown;
    }
    if (--running == 0) {
      notifyAll();
    }
  }
}
