package org.nonprobj.internal.problem;

import org.jspecify.annotations.Nullable;
import org.nonprobj.ControlInf;
import org.nonprobj.ControlOut;
import org.nonprobj.ControlSel;
import org.nonprobj.EstMethod;
import org.nonprobj.Family;
import org.nonprobj.Link;
import org.nonprobj.OutcomeMethod;
import org.nonprobj.PmmRegEngine;
import org.nonprobj.VarMethod;

/**
 * The choices of one fit.
 *
 * @param se whether variances are estimated
 * @param verbose whether iterations are reported, as under the {@code trace} options
 * @param gaps whether targets and model matrices may have missing values, as under {@code na.pass}
 * @param learner the outcome model in place of a GLM, if the user brings one
 * @param replicates the sets of replicate weights to make; 0 for none
 */
public record Settings(
    Link link,
    OutcomeMethod method,
    Family family,
    ControlSel selection,
    ControlOut outcome,
    ControlInf inference,
    double @Nullable [] startSelection,
    double @Nullable [] startOutcome,
    boolean se,
    boolean verbose,
    MatchingRequest matching,
    boolean gaps,
    @Nullable FoldLearner learner,
    int replicates) {
  /** Says whether the variance comes from the bootstrap. */
  public boolean bootstrap() {
    return se && inference.varMethod() == VarMethod.BOOTSTRAP;
  }

  /** Says whether the outcome method fits a GLM, to impute from or to match on. */
  public boolean outcomeIsGlm() {
    return method == OutcomeMethod.GLM
        || (method == OutcomeMethod.PMM && outcome.pmmRegEngine() == PmmRegEngine.GLM);
  }

  /** Says whether any weights come from raking. */
  public boolean raking() {
    return selection.estMethod() == EstMethod.RAKING;
  }
}
