package org.nonprobj.internal.imputation;

import java.util.TreeMap;
import org.nonprobj.EstimationException;
import org.nonprobj.internal.numeric.Run;

/** Runs replicates, of which a few may fail. */
final class Replication {
  private static final double MOST_FAILURES = 0.2;

  private Replication() {}

  /** One replicate, with a run of its own. */
  @FunctionalInterface
  interface Replicate {
    void run(int index, Run own);
  }

  /** Warns if any replicate fails, and fails if over a fifth do. */
  static void forEach(String stage, int count, Run run, Replicate replicate) {
    TreeMap<Integer, String> failures = new TreeMap<>();
    run.forEach(
        stage,
        count,
        r -> {
          try {
            replicate.run(r, run.child(stage, r));
          } catch (EstimationException e) {
            synchronized (failures) {
              failures.put(r, String.valueOf(e.getMessage()));
            }
          }
        });
    if (failures.isEmpty()) {
      return;
    }
    String first = " The first failure: " + failures.firstEntry().getValue();
    if (failures.size() > MOST_FAILURES * count) {
      throw new EstimationException(
          "%s of %s replicates failed, which is over a fifth. Simplify the model, or use a linearised variance.%s"
              .formatted(failures.size(), count, first));
    }
    run.warn(
        "failed_replicates",
        "%s of %s replicates failed and were left out, so the SE may be too small.%s"
            .formatted(failures.size(), count, first));
  }
}
