package org.nonprobj.spark;

import static org.nonprobj.internal.options.Faults.badInput;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.csv.ChunkTyping;
import org.nonprobj.internal.estimate.Engine;
import org.nonprobj.internal.estimate.Solution;
import org.nonprobj.internal.formula.LevelRows;
import org.nonprobj.internal.formula.WholeSample;
import org.nonprobj.internal.input.Dropped;
import org.nonprobj.internal.input.Fitted;
import org.nonprobj.internal.input.ProblemReader;
import org.nonprobj.internal.input.Request;
import org.nonprobj.internal.input.RowFilter;
import org.nonprobj.internal.input.SampleCoding;
import org.nonprobj.internal.matrix.Block;
import org.nonprobj.internal.matrix.Kernel;
import org.nonprobj.internal.matrix.Sample;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.options.Message;
import org.nonprobj.internal.plan.Choice;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.Propensities;
import org.nonprobj.internal.table.Frame;

/** Takes one request to the engine, with a dataset as its sample. */
final class SparkSolver {
  private static final int MOST_PATTERNS = 100_000;
  private static final int MOST_NEEDED_PATTERNS = 500_000;
  private static final double[] NONE = {};

  /** A fit, and what weighs the dataset's rows if it has weights. */
  record Solved(Fitted fitted, @Nullable WeightColumn weights) {}

  /** What one pass shows of some chunks. */
  private record Glance(Dropped dropped, Chunk levelRows, PatternCounts patterns)
      implements Serializable {}

  private SparkSolver() {}

  static Solved solve(Dataset<Row> data, ChunkTyping typing, Request given) {
    Run run = given.run();
    Request request =
        given.with(Request.DATA, new Chunk(List.of(data.columns()), new int[0], Map.of()).frame());
    ProblemReader reader = new ProblemReader(request, Choice.DISTRIBUTED);
    try (CachedColumns source = new CachedColumns(data, reader.columns(), typing)) {
      CachedColumns.Typed typed = source.type(run);
      Glance glance = glance(typed.chunks(), reader, plan(request, reader, typed.rows()));
      ProblemReader.Reading reading =
          reader.read(glance.levelRows.frame(), glance.dropped, sums(typed.chunks()), run);
      List<Kernel<Block>> changes = new ArrayList<>();
      Solution solution = solve(reading, glance, typed.chunks(), changes, run);
      Propensities found = solution.propensities();
      warnOfCounts(glance.dropped, run);
      return new Solved(
          Fitted.of(request, reading, solution, run),
          found == null
              ? null
              : new WeightColumn(
                  typed.types(), reading.coding(), List.copyOf(changes), found.weigh()));
    }
  }

  private static Solution solve(
      ProblemReader.Reading reading,
      Glance glance,
      Pieces<Chunk> chunks,
      List<Kernel<Block>> changes,
      Run run) {
    SampleCoding coding = reading.coding();
    PatternCounts patterns = glance.patterns;
    Frame levelRows = glance.levelRows.frame();
    if (patterns.found()) {
      Problem problem =
          coding.problem(reading.problem(), patterns.rows(levelRows), patterns.weights());
      Sample sample = Sample.of(problem.sample().rows().withCounts(patterns.counts()));
      return Engine.solve(problem.on(new Changes(sample, changes)), run);
    }
    if (coding.intercepts().stream().anyMatch(groups -> !groups.isEmpty())) {
      throw badInput(
          "On Spark, random intercepts such as (1 | group) need %s",
          patterns.frequencies()
              ? "at most %s distinct rows of targets, covariates, groups and base weights. Round or band the continuous ones."
                  .formatted(MOST_NEEDED_PATTERNS)
              : Message.of(
                  "`case_weights` that are whole numbers, and none missing or negative. Correct or"
                      + " round them."));
    }
    Problem problem = coding.problem(reading.problem(), levelRows.selectRows(new int[0]), NONE);
    try (SparkSample sample = new SparkSample(chunks, coding, glance.dropped.kept())) {
      return Engine.solve(problem.on(new Changes(sample, changes)), run);
    }
  }

  private static PatternCounts.Collapse plan(Request request, ProblemReader reader, long rows) {
    boolean needed = reader.plan().has(Choice.MULTILEVEL);
    // A donor counts once whatever its weight, so matching needs every row.
    boolean matches = reader.plan().has(Choice.MATCHING);
    return new PatternCounts.Collapse(
        List.copyOf(reader.variables()),
        request.has(Request.CASE_WEIGHTS) ? request.get(Request.CASE_WEIGHTS).text() : null,
        needed ? MOST_NEEDED_PATTERNS : matches ? 0 : Math.min(MOST_PATTERNS, rows / 2),
        needed);
  }

  private static Glance glance(
      Pieces<Chunk> chunks, ProblemReader reader, PatternCounts.Collapse plan) {
    RowFilter filter = reader.filter();
    LevelRows levelRows = reader.levelRows();
    Pieces.Step<Chunk, Chunk> few =
        chunk -> {
          Frame frame = chunk.frame();
          return Chunk.of(frame.selectRows(levelRows.among(frame)), chunk.columns().keySet());
        };
    Pieces.Step<Chunk, Glance> look =
        chunk -> {
          RowFilter.Kept kept = filter.apply(chunk.frame());
          Chunk rows = few.apply(Chunk.of(kept.rows(), chunk.columns().keySet()));
          return new Glance(kept.dropped(), rows, new PatternCounts(kept.rows(), plan));
        };
    Sample.Merge<Glance> merge =
        (first, later) ->
            new Glance(
                first.dropped.plus(later.dropped),
                few.apply(first.levelRows.plus(later.levelRows)),
                first.patterns.add(later.patterns));
    return chunks.reduce(look, merge).orElseThrow();
  }

  private static WholeSample sums(Pieces<Chunk> chunks) {
    return kernel ->
        chunks
            .<double[]>reduce(chunk -> kernel.sums(chunk.frame()), (a, b) -> Vectors.plus(a, 1, b))
            .orElseThrow();
  }

  static void warnOfCounts(Dropped dropped, Run run) {
    if (Math.max(dropped.kept(), dropped.all() - dropped.kept()) > Integer.MAX_VALUE) {
      run.warn(
          "counts_capped",
          "The fit used %s of %s rows, and the result's counts of rows stop at %s. Ignore those,"
              + " and any design effect; the estimates are not affected.",
          dropped.kept(),
          dropped.all(),
          Integer.MAX_VALUE);
    }
  }
}
