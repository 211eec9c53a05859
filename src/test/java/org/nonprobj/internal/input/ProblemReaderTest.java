package org.nonprobj.internal.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.nonprobj.internal.input.Reads.refused;
import static org.nonprobj.internal.input.Reads.row;
import static org.nonprobj.internal.input.Reads.survey;
import static org.nonprobj.internal.input.Reads.table;
import static org.nonprobj.internal.input.Reads.warnings;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.nonprobj.ControlInf;
import org.nonprobj.ControlSel;
import org.nonprobj.EstMethod;
import org.nonprobj.NaAction;
import org.nonprobj.Nonprob;
import org.nonprobj.OutcomeMethod;
import org.nonprobj.Problems;
import org.nonprobj.SurveyDesign;
import org.nonprobj.Table;
import org.nonprobj.internal.access.Internals;
import org.nonprobj.internal.formula.Formula;
import org.nonprobj.internal.formula.ModelMatrices;
import org.nonprobj.internal.formula.Samples;
import org.nonprobj.internal.formula.WeightedRows;
import org.nonprobj.internal.matrix.ModelMatrix;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.options.Notice;
import org.nonprobj.internal.plan.Settings;
import org.nonprobj.internal.problem.Auxiliary;
import org.nonprobj.internal.problem.Domains;
import org.nonprobj.internal.problem.Model;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.Target;
import org.nonprobj.internal.table.ColumnNotes;
import org.nonprobj.internal.table.Frame;

class ProblemReaderTest {
  private static final Table SAMPLE =
      table(
          "y,z,x,sex,state,vote|1,1,1,male,A,Red|0,NA,2,female,A,Blue|1,0,3,male,B,Green|0,NA,4,female,B,Red|1,1,5,female,NA,Red");
  private static final SurveyDesign SURVEY = survey("x,sex,state|1,male,A|4,female,C|2,female,B");
  private static final Nonprob WEIGHTS = Nonprob.data(SAMPLE).selection("~ x").svydesign(SURVEY);
  private static final Nonprob IMPUTED = Nonprob.data(SAMPLE).svydesign(SURVEY);

  @Test
  void gapsThatCostOtherEstimatesAreNamed() {
    assertThat(warnings(WEIGHTS.target("~ y + z"), "rows_dropped"))
        .singleElement()
        .asString()
        .contains("2 of 5 rows", "'z' in 2", "`na_action = na.pass`");
    assertThat(warnings(WEIGHTS.target("~ y").strata("~ state"), "rows_dropped"))
        .singleElement()
        .asString()
        .contains("'state' in 1");
    assertThat(
            warnings(
                IMPUTED.outcome("y ~ x + I(z > 0)").svydesign(survey("x,z|1,0|2,1")),
                "rows_dropped"))
        .hasSize(1);
    assertThat(warnings(WEIGHTS.target("~ z"), ".*"))
        .singleElement()
        .asString()
        .contains("'z' in 2", "never asked");
    assertThat(warnings(WEIGHTS.target("~ y + z").naAction(NaAction.PASS), ".*")).isEmpty();
    refused(WEIGHTS.target("~ z + I(ifelse(is.na(z), 1, NA))"), "empty", "'z' in 2", "na.pass");
    refused(WEIGHTS.target("~ z").naAction(NaAction.FAIL), "row 2", "'z' in 2");
    refused(WEIGHTS.target("~ log(x - 9)"), "'log(x - 9)' is missing in every row");
  }

  @Test
  void naPassKeepsEveryRowAndMarksTheGaps() {
    Problem problem =
        Problems.of(
            IMPUTED
                .outcome("z ~ sex:state + poly(x, 1) + x:sex + ordered(state)")
                .strata("~ state + sex", "~ sex")
                .naAction(NaAction.PASS)
                .svydesign(survey("x,sex,state|NA,female,A|1,NA,B|2,male,B")));
    Model model = problem.outcomes().get(0);
    assertThat(problem.targets().get(0).values()).containsExactly(1, Double.NaN, 0, Double.NaN, 1);
    assertThat(missing(model.sample(), 4)).isEqualTo(named(model, "state"));
    assertThat(missing(model.reference(), 0)).isEqualTo(named(model, "x"));
    assertThat(missing(model.reference(), 1)).isEqualTo(named(model, "sex(male|female)"));
    assertThat(missing(model.reference(), 2)).isEmpty();
    assertThat(problem.breakdowns()).extracting(Domains::name).containsExactly("state:sex", "sex");
    assertThat(problem.breakdowns().get(0).sampleCodes()).containsExactly(1, 0, 3, 2, -1);
    assertThat(problem.breakdowns().get(1).referenceCodes()).containsExactly(0, -1, 1);
  }

  private static List<String> missing(ModelMatrix x, int i) {
    return IntStream.range(0, x.columns())
        .filter(j -> Double.isNaN(row(x, i)[j]))
        .mapToObj(x.names()::get)
        .toList();
  }

  private static List<String> named(Model model, String word) {
    return model.sample().names().stream()
        .filter(name -> name.matches(".*\\b" + word + ".*"))
        .toList();
  }

  @Test
  void aLevelThatDoesNotExistIsAnError() {
    refused(WEIGHTS.target("~ I(vote == 'red')"), "no level 'red'", "Did you mean 'Red'?");
    refused(WEIGHTS.target("~ I('red' != vote)"), "no level 'red'");
    refused(WEIGHTS.subset("vote %in% c('Red', 'Blu')"), "Did you mean 'Blue'?");
    refused(IMPUTED.outcome("y ~ I(sex == 'man')"), "no level 'man'");
    assertThat(Problems.of(WEIGHTS.target("~ I(vote == 'Blue')").subset("vote != 'Blue'")).rows())
        .isEqualTo(4);
  }

  @Test
  void levelsSpelledDifferentlyShowTheirMatch() {
    Nonprob capitals = IMPUTED.svydesign(survey("sex|Male|female"));
    refused(capitals.outcome("y ~ sex"), "spells 'Male' as 'male'");
    refused(capitals.outcome("y ~ I(sex == 'male')"), "'Male'", "spells 'male'");
    refused(capitals.outcome("y ~ 1").strata("~ sex"), "'Male'", "spells 'male'");
    refused(capitals.outcome("y ~ (1 | sex)"), "'Male'", "spells 'male'");
    Nonprob letters = IMPUTED.svydesign(survey("sex|m|w"));
    refused(letters.outcome("y ~ I(sex == 'male')"), "'m', 'w'", "same in all its rows");
    assertThat(
            Problems.of(letters.outcome("y ~ I(sex %in% c('male', 'm'))"))
                .outcomes()
                .get(0)
                .reference()
                .column(1))
        .containsExactly(1, 0);
  }

  @Test
  void identifiersAreRefusedAsFactorsAndTargets() {
    Table ids =
        Table.builder().numeric("id", IntStream.range(0, 900).asDoubleStream().toArray()).build();
    Nonprob request =
        Nonprob.data(ids).svydesign(SurveyDesign.of(ids.withColumn("d", "9")).weights("d"));
    refused(request.selection("~ factor(id)"), "900 levels in 900 rows", "identifier");
    refused(request.selection("~ 1").target("~ factor(id %% 101)"), "101 levels", "limit is 100");
  }

  @ParameterizedTest
  @CsvSource({
    "ja,nein,ja,1",
    "Yes,no,Yes,1",
    "apple,Pear,Pear,1",
    "yes,no,yes,0",
    "Agree,Disagree,Disagree,0",
    "oui,non,oui,0"
  })
  void theCountedLevelIsKeptAndDoubtsAreRaised(
      String one, String other, String counted, int doubts) {
    Nonprob request =
        Nonprob.data(table("x,q|1," + one + "|2," + other))
            .selection("~ x")
            .target("~ q")
            .svydesign(SURVEY);
    assertThat(Problems.of(request).targets().get(0).levels()).endsWith(counted);
    assertThat(warnings(request, "counted_level"))
        .hasSize(doubts)
        .allMatch(text -> text.contains("I(q == \"" + counted + "\")"));
  }

  @Test
  void targetsMayBeManyLevelsNoneOrIgnored() {
    Target vote = Problems.of(WEIGHTS.target("~ vote")).targets().get(0);
    assertThat(vote.levels()).containsExactly("Blue", "Green", "Red");
    assertThat(vote.values()).containsExactly(2, 0, 1, 2, 2);
    assertThat(Problems.of(WEIGHTS).targets()).isEmpty();
    assertThat(warnings(WEIGHTS.outcome("y ~ x").target("~ z"), "target_ignored"))
        .singleElement()
        .asString()
        .contains("'z'", "'y'");
    assertThat(warnings(WEIGHTS.outcome("y ~ x").target("~ y"), ".*")).isEmpty();
  }

  @Test
  void equalTermsShareOneModel() {
    Problem problem = Problems.of(WEIGHTS.outcome("y ~ 1 + x"));
    assertThat(problem.outcomes().get(0)).isSameAs(problem.selection());
  }

  @Test
  void randomInterceptsHaveTheLevelsOfEitherSample() {
    Nonprob request = IMPUTED.outcome("y ~ x + (1 | state/sex) + (1 | sex:state)");
    Model model = Problems.of(request).outcomes().get(0);
    assertThat(model.sample().names()).containsExactly("(Intercept)", "x");
    assertThat(model.groups()).extracting(Domains::name).containsExactly("state", "state:sex");
    assertThat(model.groups().get(0).labels()).containsExactly("A", "B", "C");
    assertThat(model.groups().get(0).referenceCodes()).containsExactly(0, 2, 1);
    assertThat(warnings(request, "rows_dropped"))
        .singleElement()
        .asString()
        .contains("'state' in 1");
    refused(request.naAction(NaAction.PASS), "'state' is missing in row 5", "random intercept");
    refused(IMPUTED.outcome("y ~ (x | state)"), "random slope");
    refused(IMPUTED.outcome("y ~ (1 + x | state)"), "random slope");
    refused(IMPUTED.outcome("y ~ (1 || state)"), "single bar");
    refused(IMPUTED.outcome("y ~ (1 | state + sex)"), "its own term");
    refused(IMPUTED.outcome("y ~ (1 | vote)"), "'vote'", "the survey");
    refused(WEIGHTS.selection("~ (1 | state)"), "only `outcome`");
    assertThat(
            Problems.of(IMPUTED.outcome("y ~ (x < 2 | x > 3)"))
                .outcomes()
                .get(0)
                .sample()
                .columns())
        .isEqualTo(2);
  }

  @Test
  void eachTermComesFromTheFirstSurveyThatHasIt() {
    Frame sample = Internals.frame(SAMPLE);
    List<WeightedRows> surveys =
        Stream.of("x,w|1,1|2,1", "x,sex|7,male|8,female", "sex,w|other,1|male,1")
            .map(rows -> WeightedRows.of(Internals.frame(table(rows)), new double[] {1, 1}))
            .toList();
    Samples samples = new Samples(sample, surveys, null, Set.of(), true, false, null, 5);
    List<ModelMatrix> matrices =
        ModelMatrices.of(Formula.parse("selection", "~ x + sex"), samples, true, Run.serial(1))
            .surveys();
    assertThat(matrices)
        .extracting(x -> row(x, 0))
        .containsExactly(
            new double[] {1, 1, Double.NaN},
            new double[] {1, Double.NaN, 1},
            new double[] {1, Double.NaN, Double.NaN});
    refused(
        WEIGHTS
            .selection("~ sex")
            .controlSelection(ControlSel.defaults().withEstMethod(EstMethod.RAKING))
            .svydesign(survey("x|1|2"), survey("sex|male|other")),
        "'other' in survey 2");
  }

  @Test
  void totalErrorHoldsOutEachVariableWithEveryLevel() {
    ControlInf on = ControlInf.defaults().withTotalError(true);
    List<Auxiliary> own =
        Problems.of(WEIGHTS.selection("~ log(x) * ordered(sex)").controlInference(on))
            .fitted()
            .auxiliaries();
    assertThat(own).extracting(Auxiliary::name).containsExactly("x", "sex");
    assertThat(own.get(0).own().sample().names()).containsExactly("x");
    assertThat(own.get(0).columns()).containsExactly("log(x)", "log(x):ordered(sex).L");
    assertThat(own.get(1).own().sample().names())
        .containsExactly("ordered(sex)female", "ordered(sex)male");
    Auxiliary given =
        Problems.of(WEIGHTS.controlInference(on.withBenchmarks("~ sex")))
            .fitted()
            .auxiliaries()
            .get(0);
    assertThat(given.columns()).isEmpty();
    assertThat(given.own().reference().column(1)).containsExactly(1, 0, 0);
    refused(WEIGHTS.controlInference(on.withBenchmarks("~ log(x)")), "A model uses 'log(x)'");
    refused(WEIGHTS.controlInference(on.withBenchmarks("~ vote")), "reference lacks 'vote'");
    assertThat(Problems.of(WEIGHTS).fitted().auxiliaries()).isEmpty();
  }

  @Test
  void aLearnerSeesTheFormulasColumns() throws Exception {
    Nonprob request =
        WEIGHTS
            .outcome("y ~ log(x) + sex")
            .replicates(20)
            .methodOutcome(
                (x, y, weights, newx) -> {
                  assertThat(x.columnNames()).containsExactly("x", "sex");
                  assertThat(x.text("sex")).containsExactly("male", "male");
                  return newx.numbers("x");
                });
    Problem problem = Problems.of(request);
    assertThat(
            problem
                .fitted()
                .learner()
                .predict(new int[] {0, 2}, new double[2], new double[2], new int[] {4}))
        .containsExactly(5, 1, 4, 2);
    assertThat(problem.plan().get(Settings.REPLICATES)).isEqualTo(20);
    assertThat(Problems.request(request).options())
        .containsEntry("method_outcome", "learner")
        .containsEntry("replicates", "20");
    assertThat(Problems.of(request.methodOutcome(OutcomeMethod.GLM)).fitted().learner()).isNull();
  }

  @Test
  void rawColumnsAreScreenedInsideTermsAndTheirNotesRaised() {
    Table coded = SAMPLE.withColumn("q", "ifelse(x > 3, -99, x)");
    assertThat(
            warnings(
                Nonprob.data(coded).selection("~ x").target("~ I(q > 1)").svydesign(SURVEY),
                "missing_code"))
        .singleElement()
        .asString()
        .contains("'q' is -99 in 2 rows", "`missing`");
    Nonprob noted = Nonprob.data(labelled(SAMPLE, "low", "high")).selection("~ x");
    assertThat(warnings(noted.svydesign(SURVEY), "doubt")).containsExactly("of x");
    assertThat(warnings(noted.selection("~ sex").svydesign(SURVEY), "doubt")).isEmpty();
    refused(
        noted.svydesign(SurveyDesign.of(labelled(SAMPLE, "High", "Low")).weights("x")),
        "'low' of 'x' has the code 1 in the sample but 2");
    assertThat(
            warnings(
                noted.svydesign(SurveyDesign.of(labelled(SAMPLE, "none", "high")).weights("x")),
                "codes_differ"))
        .hasSize(1);
  }

  private static Table labelled(Table table, String one, String two) {
    ColumnNotes notes =
        new ColumnNotes(
            "", Map.of("1", one, "2", two), true, "", List.of(Notice.of("doubt", "of x")));
    return Internals.table(Internals.frame(table).withNotes(Map.of("x", notes)));
  }
}
