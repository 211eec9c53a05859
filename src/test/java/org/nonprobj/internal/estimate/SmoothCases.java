package org.nonprobj.internal.estimate;

import org.nonprobj.ControlSel;
import org.nonprobj.EstMethod;
import org.nonprobj.Family;
import org.nonprobj.Fixtures;
import org.nonprobj.Jobs;
import org.nonprobj.Link;
import org.nonprobj.NaAction;
import org.nonprobj.Nonprob;
import org.nonprobj.SurveyDesign;
import org.nonprobj.Table;

/** Every smooth estimator, with two breakdowns, and with gaps wherever they can be. */
enum SmoothCases {
  LOGIT,
  PROBIT,
  CLOGLOG,
  CALIBRATED,
  EXPECTED_TOTALS,
  RAKING,
  BOUNDED_RAKING,
  POOLED_RAKING,
  GAUSSIAN,
  POISSON,
  MULTINOMIAL,
  DOUBLY_ROBUST,
  DOUBLY_ROBUST_MULTINOMIAL,
  DOUBLY_ROBUST_RAKING;

  private static final String TERMS = "~ x1 + age + size";

  static Table withGaps(Table table) {
    return table
        .withColumn("x1", "ifelse(id %in% c(68, 102, 108) | x2 > 1.4, NA, x1)")
        .withColumn("size", "ifelse(x3 > 0.93, NA, size)");
  }

  /** Returns the request on these tables, whose weights are the columns freq and adjusted. */
  Nonprob request(Table panel, Table survey, boolean gaps, boolean sizeKnown) {
    SurveyDesign design = Jobs.first(gaps ? withGaps(survey) : survey);
    Nonprob base =
        Nonprob.data(gaps ? withGaps(panel) : panel)
            .caseWeights("freq")
            .svydesign(design)
            .strata("~ urban", "~ size")
            .naAction(NaAction.PASS)
            .seed(1);
    base = sizeKnown ? base.popSize(20500) : base;
    String targets = gaps ? "y_gap + y_cat" : "y_num + y_cat";
    Nonprob weighted = base.selection(TERMS).target("~ " + targets);
    ControlSel gee = ControlSel.defaults().withEstMethod(EstMethod.GEE);
    return switch (this) {
      case LOGIT -> weighted;
      case PROBIT -> weighted.methodSelection(Link.PROBIT);
      case CLOGLOG -> weighted.methodSelection(Link.CLOGLOG);
      case CALIBRATED -> weighted.controlSelection(gee);
      case EXPECTED_TOTALS -> weighted.controlSelection(gee.withGeeHFun(2));
      case RAKING -> weighted.controlSelection(Jobs.RAKING);
      case BOUNDED_RAKING -> weighted.controlSelection(Jobs.RAKING.withBounds(0.4, 2.5));
      case POOLED_RAKING ->
          weighted
              .selection("~ x1 + size + online + urban")
              .svydesign(design, Jobs.SECOND)
              .popMargins(Jobs.MARGINS.filter("variable == 'urban'"))
              .controlSelection(Jobs.RAKING);
      case GAUSSIAN -> base.outcome(targets + TERMS);
      case POISSON -> base.outcome("y_count" + TERMS).familyOutcome(Family.POISSON);
      case MULTINOMIAL -> base.outcome("y_bin + y_cat" + TERMS).familyOutcome(Family.BINOMIAL);
      case DOUBLY_ROBUST -> weighted.outcome(targets + "~ x1 + x2 + size");
      case DOUBLY_ROBUST_MULTINOMIAL ->
          base.selection(TERMS).outcome("y_cat" + TERMS).familyOutcome(Family.BINOMIAL);
      case DOUBLY_ROBUST_RAKING ->
          weighted.outcome(targets + "~ x1 + x2").controlSelection(Jobs.RAKING);
    };
  }

  Nonprob request(boolean gaps, boolean sizeKnown) {
    return request(Jobs.PANEL, Fixtures.SURVEY, gaps, sizeKnown);
  }
}
