package org.nonprobj.internal.raking;

import java.io.Serializable;
import org.nonprobj.internal.matrix.Covariates.Curve;

/**
 * A distance of calibration (Deville and Särndal 1992), as the weight v = F(η) that it gives a row.
 * The derivative and the integral take v, so that a row costs one call of F.
 *
 * @param weight F at η
 * @param predictor η at v
 * @param slope F′ at v
 * @param integral ∫F dη at v
 */
record Distance(Curve weight, Curve predictor, Curve slope, Curve integral)
    implements Serializable {
  static final Distance RAKING = new Distance(Math::exp, Math::log, v -> v, v -> v);
}
