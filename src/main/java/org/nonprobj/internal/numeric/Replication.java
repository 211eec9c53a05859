package org.nonprobj.internal.numeric;

import static org.nonprobj.internal.options.Faults.estimationError;

import java.util.TreeMap;
import java.util.function.BiConsumer;
import org.nonprobj.EstimationException;
import org.nonprobj.internal.options.Faults;
import org.nonprobj.internal.options.Message;

/** Runs replicates, of which a few may fail. */
public final class Replication {
  /** The share of replicates that may fail. */
  public static final double MOST_FAILURES = 0.2;

  /** Where a fifth fail, this many in a row do so one time in ten million. */
  private static final int HOPELESS = 10;

  private Replication() {}

  /**
   * Warns if any replicate fails, and stops as soon as over a fifth, or the first few, have.
   *
   * @param replicate takes its index and a run of its own, and fails by throwing {@link
   *     EstimationException}
   */
  public static void forEach(String stage, int count, Run run, BiConsumer<Integer, Run> replicate) {
    TreeMap<Integer, Message> failures = new TreeMap<>();
    run.forEach(
        stage,
        count,
        r -> {
          try {
            replicate.accept(r, run.child(stage, r));
          } catch (EstimationException e) {
            synchronized (failures) {
              failures.put(r, Faults.messageOf(e));
              boolean many = failures.size() > MOST_FAILURES * count;
              if (many || failures.headMap(HOPELESS).size() == HOPELESS) {
                throw estimationError(
                    "%s of the %s replicates failed, so they give no variance. Simplify the model,"
                        + " or use `var_method = \"sandwich\"`, which needs none. One failure: %s",
                    many ? "Over a fifth" : "The first " + HOPELESS,
                    count,
                    failures.firstEntry().getValue());
              }
            }
          }
        });
    if (!failures.isEmpty()) {
      run.warn(
          "failed_replicates",
          "%s of %s replicates failed and were left out, so the SE may be too small. The first"
              + " failure: %s",
          failures.size(),
          count,
          failures.firstEntry().getValue());
    }
  }
}
