package org.nonprobj.internal.penalty;

import org.nonprobj.Penalty;

/**
 * A penalty, as the rule that shrinks one coordinate (Breheny and Huang 2011).
 *
 * @param a the concavity of SCAD or MCP
 */
public record Threshold(Penalty penalty, double a) {
  /** Returns the penalty with the concavity that belongs to it. */
  public static Threshold of(Penalty penalty, double scad, double mcp) {
    return new Threshold(penalty, penalty == Penalty.MCP ? mcp : scad);
  }

  /** Returns the minimiser of (θ − z)²/2 plus the penalty of θ. */
  double apply(double z, double lambda) {
    double size = Math.abs(z);
    double soft = Math.max(0, size - lambda);
    double shrunk =
        switch (penalty) {
          case LASSO -> soft;
          case MCP -> size > a * lambda ? size : soft * a / (a - 1);
          case SCAD ->
              size <= 2 * lambda
                  ? soft
                  : size > a * lambda ? size : ((a - 1) * size - a * lambda) / (a - 2);
        };
    return shrunk == 0 ? 0 : Math.copySign(shrunk, z);
  }
}
