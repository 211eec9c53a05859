package org.nonprobj.internal.numeric;

import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.jspecify.annotations.Nullable;

/**
 * Threads that share one piece of work with the caller. Waiting for them takes no memory, and they
 * hold nothing of the work afterwards, so a caller that ran out of memory gets it back to say so.
 */
final class Helpers {
  private static final ExecutorService POOL = Executors.newCachedThreadPool(Helpers::thread);

  private volatile @Nullable Runnable work;
  private int busy;

  private Helpers(Runnable work) {
    this.work = work;
  }

  /**
   * Runs the work here and on up to so many more threads, and returns when none is in it. The work
   * must catch its own failures, and leave nothing to do for a thread that comes late.
   */
  static void share(Runnable work, int count) throws InterruptedException {
    Helpers helpers = new Helpers(work);
    int started = 0;
    while (started < count && helpers.start()) {
      started++;
    }
    work.run();
    helpers.dismiss();
  }

  private static Thread thread(Runnable task) {
    Thread thread = new Thread(task, "nonprobj-worker");
    thread.setDaemon(true);
    // Only the pool's own wait can fail here, for want of memory, and that loses no work.
    thread.setUncaughtExceptionHandler((idle, failure) -> {});
    return thread;
  }

  private boolean start() {
    try {
      POOL.execute(this::help);
      return true;
    } catch (OutOfMemoryError e) {
      // The others do its share.
      return false;
    }
  }

  private void help() {
    count(1);
    try {
      runUnlessDismissed();
    } finally {
      count(-1);
    }
  }

  private void runUnlessDismissed() {
    Runnable own = work;
    if (own != null) {
      own.run();
    }
  }

  private synchronized void count(int change) {
    busy += change;
    notifyAll();
  }

  private synchronized void dismiss() throws InterruptedException {
    work = null;
    while (busy > 0) {
      wait();
    }
  }
}
