package org.nonprobj.internal.input;

import org.nonprobj.internal.estimate.Engine;
import org.nonprobj.internal.numeric.Run;

/** Takes a request to the engine, from wherever its sample is. */
@FunctionalInterface
public interface Solver {
  /** Reads the request's own data. */
  Solver IN_MEMORY =
      (request, run) -> {
        ProblemReader.Reading reading = new ProblemReader(request).read(run);
        return Fitted.of(request, reading, Engine.solve(reading.problem(), run), run);
      };

  /** Solves a request in its run. */
  Fitted solve(Request request, Run run);
}
