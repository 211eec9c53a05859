package org.nonprobj;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.List;

/** The objects that the calls of {@code jobs.json} name. */
public final class Jobs {
  public static final Table PANEL = Csv.read(Fixtures.GOLDEN.resolve("panel.csv"));
  public static final Table MARGINS =
      Csv.read(
          Fixtures.GOLDEN.resolve("margins.csv"),
          Csv.Options.defaults().withCategorical(List.of("level")));
  public static final SurveyDesign FIRST = first(Fixtures.SURVEY);
  public static final SurveyDesign SECOND =
      SurveyDesign.of(Csv.read(Fixtures.GOLDEN.resolve("second.csv"))).weights("weight");
  public static final double[] BASE =
      Arrays.stream(PANEL.numbers("x3")).map(x -> 250 * Math.exp(x)).toArray();
  public static final String TERMS = "~ x1 + age + size";
  public static final ControlSel RAKING = ControlSel.defaults().withEstMethod(EstMethod.RAKING);

  private Jobs() {}

  public static SurveyDesign first(Table survey) {
    return SurveyDesign.of(survey).ids("psu").strata("region").weights("adjusted");
  }

  public static Nonprob onSurvey() {
    return Nonprob.data(PANEL).svydesign(FIRST).seed(1);
  }

  public static Nonprob raked(String selection) {
    return Nonprob.data(PANEL)
        .selection(selection)
        .target("~ y_num + y_bin")
        .controlSelection(RAKING)
        .seed(1);
  }

  public static Nonprob onMargins() {
    return raked("~ size + urban + region").popMargins(MARGINS);
  }

  public static void refused(Nonprob request, String... words) {
    assertThatThrownBy(request::fit)
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(words);
  }
}
