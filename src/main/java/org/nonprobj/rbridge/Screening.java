package org.nonprobj.rbridge;

import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.nonprobj.Progress;
import org.nonprobj.Warning;
import org.nonprobj.internal.matrix.ModelMatrix;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.screen.Screen;

/** Screens the raw columns that R lists, most of which the job already has for another use. */
final class Screening {
  private Screening() {}

  /** Returns the warnings in the order of the columns. */
  static List<Warning> warnings(Job job, int threads) {
    List<Consumer<Run>> checks =
        job.inputs.list("screened").stream().map(column -> check(job, column)).toList();
    List<Run> runs = Stream.generate(() -> Run.serial(0)).limit(checks.size()).toList();
    new Run(threads, 0, Progress.NONE)
        .forEach(checks.size(), j -> checks.get(j).accept(runs.get(j)));
    return runs.stream().flatMap(run -> run.warnings().stream()).toList();
  }

  // The job is read here, on its own thread.
  private static Consumer<Run> check(Job job, Values column) {
    String name = column.text("name");
    double[] sample = values(job, column.at("sample"));
    Values survey = column.at("survey");
    Map<String, double[]> surveys =
        survey.has("place") ? Map.of(survey.text("place"), values(job, survey)) : Map.of();
    return run -> new Screen(run, true).numbers(name, sample, surveys);
  }

  private static double[] values(Job job, Values source) {
    if (source.has("target")) {
      return job.inputs.at("targets", source.ints("target")[0] - 1).doubles("values");
    }
    if (source.has("matrix")) {
      ModelMatrix matrix = job.matrix(source.text("matrix"));
      return matrix.column(matrix.names().indexOf(source.text("column")));
    }
    return source.doubles("values");
  }
}
