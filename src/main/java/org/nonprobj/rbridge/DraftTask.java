package org.nonprobj.rbridge;

import org.nonprobj.internal.questions.Draft;
import org.nonprobj.internal.table.Frame;

/** The task that drafts a table of questions from one of R's data frames. */
final class DraftTask {
  private DraftTask() {}

  static void run(Job job) {
    Draft draft = new Draft(Columns.frame(job.inputs.at("data"), job));
    Frame table = draft.table();
    table.names().forEach(name -> job.results.at("table").put(name, Columns.texts(table, name)));
    job.results.put("left_out", draft.leftOut());
  }
}
