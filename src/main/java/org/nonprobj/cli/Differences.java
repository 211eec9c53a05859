package org.nonprobj.cli;

import org.nonprobj.BadInputException;
import org.nonprobj.Contrast;
import org.nonprobj.Covariance;
import org.nonprobj.cli.Answers.Figure;
import org.nonprobj.internal.numeric.Normal;

/** Tests whether one figure is above another, by the covariance of the two. */
final class Differences {
  private static final double NO_VARIANCE = 1e-14;
  private static final double NO_SHARE = 1e-7;

  private final Covariance covariance;
  private final double critical;
  private final boolean student;
  private boolean incomplete;

  Differences(Answers answers) {
    covariance = answers.result().covariance();
    critical = Normal.criticalValue(answers.alpha());
    student =
        answers.result().probSize() > 0
            && "adjusted".equals(answers.result().options().get("control_inference.interval"));
  }

  /** Says whether a test was wanted whose covariance the fit has not kept. */
  boolean incomplete() {
    return incomplete;
  }

  boolean above(Figure a, Figure b, boolean share) {
    double gap = a.value() - b.value();
    if (!(gap > 0) || a.small() || b.small()) {
      return false;
    }
    double own = a.se() * a.se() + b.se() * b.se();
    double variance = own - 2 * covariance.get(a.position(), b.position());
    if (Double.isNaN(variance)) {
      incomplete = true;
      return false;
    }
    variance += share ? unseen(a, b) + unseen(b, a) : 0;
    // Figures that are the same by construction differ in their last digits.
    if (gap <= NO_SHARE * Math.abs(a.value()) || variance <= NO_VARIANCE * own) {
      return false;
    }
    double z = gap / Math.sqrt(variance);
    return z > critical && (!student || z > student(a, b));
  }

  /** A share of 0 or 1 has an SE of 0, so it takes the variance it would have at the other's. */
  private static double unseen(Figure figure, Figure other) {
    if (Math.min(Math.abs(figure.value()), Math.abs(1 - figure.value())) > NO_SHARE) {
      return 0;
    }
    double p = Math.min(1, Math.max(0, other.value()));
    double spread = Math.min(p, 1 - p) > NO_SHARE ? p * (1 - p) : 0.25;
    return spread / figure.base().effectiveSize();
  }

  /** Returns the multiple of the SE in the fit's own interval for the difference. */
  private double student(Figure a, Figure b) {
    try {
      Contrast gap = covariance.contrast("gap", name(a) + " - " + name(b));
      return gap.se() > 0 ? (gap.upperBound() - gap.lowerBound()) / (2 * gap.se()) : critical;
    } catch (BadInputException unnamable) {
      incomplete = true;
      return Double.POSITIVE_INFINITY;
    }
  }

  private String name(Figure figure) {
    String name = covariance.names().get(figure.position());
    return "`" + name.replace("\\", "\\\\").replace("`", "\\`") + "`";
  }
}
