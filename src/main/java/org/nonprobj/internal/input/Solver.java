package org.nonprobj.internal.input;

import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.estimate.Engine;
import org.nonprobj.internal.estimate.Solution;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.Reference;

/** Takes a request to the engine, from wherever its sample is. */
@FunctionalInterface
public interface Solver {
  /** Reads the request's own data. */
  Solver IN_MEMORY =
      (request, run) -> {
        ProblemReader.Reading reading = new ProblemReader(request).read(run);
        Problem problem = reading.problem();
        return new Solved(
            Engine.solve(problem, run),
            reading.dropped(),
            problem.rowNumbers(),
            problem.reference());
      };

  /**
   * A solution, and what it came from.
   *
   * @param rowNumbers the rows in use: null for all, and none when they are elsewhere
   */
  record Solved(
      Solution solution, Dropped dropped, int @Nullable [] rowNumbers, Reference reference) {}

  /** Solves a copy of the request, which it may write. */
  Solved solve(Request request, Run run);
}
