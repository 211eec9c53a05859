package org.nonprobj.cli;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Set;
import org.nonprobj.Progress;
import org.nonprobj.Warning;
import org.nonprobj.internal.options.Message;
import org.nonprobj.internal.options.Notice;
import org.nonprobj.internal.options.Words;

/** The standard streams. Messages and the progress bar go to standard error. */
final class Terminal implements Progress {
  private static final int WIDTH = 30;
  private static final long PATIENCE_NANOS = 300_000_000;
  private static final long REDRAW_NANOS = 100_000_000;

  private final InputStream in;
  private final OutputStream out;
  private final PrintStream err;
  private boolean showsProgress;
  private long nextDraw = System.nanoTime() + PATIENCE_NANOS;
  private int drawn;
  private FlagSpelling spelling = new FlagSpelling(Set.of(), Set.of());

  Terminal(InputStream in, OutputStream out, OutputStream err, boolean showsProgress) {
    this.in = in;
    this.out = out;
    this.err = new PrintStream(err, true, StandardCharsets.UTF_8);
    this.showsProgress = showsProgress;
  }

  InputStream in() {
    return in;
  }

  OutputStream out() {
    return out;
  }

  /** Writes a message with its options as flags. */
  String spelled(Message message) {
    return spelling.of(message);
  }

  /** Returns warnings with their options as flags. */
  List<Warning> spelled(List<Notice> notices) {
    return notices.stream().map(each -> new Warning(each.code(), spelled(each.message()))).toList();
  }

  synchronized void configure(Invocation call, Set<String> flags) {
    spelling = new FlagSpelling(flags, call.names());
    showsProgress = call.isOn("progress", showsProgress);
  }

  @Override
  public synchronized void advance(String stage, int done, int total) {
    if (done == total) {
      clear();
    } else if (showsProgress && System.nanoTime() - nextDraw >= 0) {
      nextDraw = System.nanoTime() + REDRAW_NANOS;
      int filled = (int) ((long) WIDTH * done / total);
      String bar =
          "%s [%s%s] %s%%"
              .formatted(
                  Words.printable(stage),
                  "#".repeat(filled),
                  " ".repeat(WIDTH - filled),
                  100L * done / total);
      err.print("\r" + bar + " ".repeat(Math.max(0, drawn - bar.length())));
      drawn = bar.length();
    }
  }

  @Override
  public synchronized void trace(String line) {
    clear();
    err.println(Words.printable(line));
  }

  /** Wipes the bar, and draws it no more. */
  synchronized void endProgress() {
    showsProgress = false;
    clear();
  }

  void traceStack(Throwable failure) {
    failure.printStackTrace(err);
  }

  /** Returns a stream that moves the bar as it is read. */
  InputStream watch(InputStream bytes, String stage, long size) {
    return new FilterInputStream(bytes) {
      private long seen;

      @Override
      public int read(byte[] into, int offset, int room) throws IOException {
        int count = super.read(into, offset, room);
        seen += Math.max(0, count);
        if (size > 0) {
          advance(stage, (int) (100 * Math.min(seen, size) / size), 100);
        }
        return count;
      }
    };
  }

  private void clear() {
    if (drawn > 0) {
      err.print("\r" + " ".repeat(drawn) + "\r");
      drawn = 0;
    }
  }
}
