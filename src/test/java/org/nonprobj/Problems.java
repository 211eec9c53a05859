package org.nonprobj;

import org.nonprobj.internal.input.ProblemReader;
import org.nonprobj.internal.input.Request;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.problem.Problem;

/** Opens the step from a request to the engine's problem to tests in other packages. */
public final class Problems {
  private Problems() {}

  public static Problem of(Nonprob nonprob) {
    return new ProblemReader(request(nonprob)).read(Run.serial(1)).problem();
  }

  public static Request request(Nonprob nonprob) {
    Request[] request = new Request[1];
    nonprob.with(r -> request[0] = r);
    return request[0];
  }
}
