package org.nonprobj;

import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.survey.Design;

/** Opens a survey's design to the tests of other packages. */
public final class Surveys {
  private Surveys() {}

  /** Returns the design that the engine would get. */
  public static Design design(SurveyDesign survey) {
    return survey.design(Run.serial(1));
  }
}
