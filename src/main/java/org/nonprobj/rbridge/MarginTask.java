package org.nonprobj.rbridge;

import java.util.List;

/** The task that reads population margins for R. */
final class MarginTask {
  private MarginTask() {}

  static void run(Job job) {
    Solutions.warnings(List.of(), job.results.at("warnings"));
  }
}
