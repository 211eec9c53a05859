package org.nonprobj;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.nonprobj.internal.input.DenseRows;
import org.nonprobj.internal.input.Request;
import org.nonprobj.internal.matrix.ModelMatrix;
import org.nonprobj.internal.plan.MatchingRequest;
import org.nonprobj.internal.plan.Neighbours;
import org.nonprobj.internal.plan.Settings;

/**
 * The models on plain matrices, as {@code method_glm()} and its siblings in R.
 *
 * <p>A matrix is an array of rows. A first column of ones is the intercept; the others are named
 * {@code x1}, {@code x2} and so on, and the target is named {@code y}. The outcome methods return a
 * {@link Nonprob}, which takes the family, the case weights and the controls as usual:
 *
 * <pre>{@code
 * Methods.glm(y, xNons, xRand, design).familyOutcome(Family.BINOMIAL).fit().estimate("y");
 * }</pre>
 */
public final class Methods {
  private Methods() {}

  /**
   * Imputes by a GLM, gaussian by default. {@code yNons} has one value for each row of {@code
   * xNons}, and {@code xRand} the same columns and one row for each row of the design's table.
   *
   * @throws BadInputException if a matrix is empty or ragged, or the lengths do not match
   */
  public static Nonprob glm(
      double[] yNons, double[][] xNons, double[][] xRand, SurveyDesign design) {
    return onSurvey(OutcomeMethod.GLM, yNons, xNons, xRand, design);
  }

  /**
   * Imputes by a GLM with an intercept, against the population's total of each column, the first of
   * which is N.
   *
   * @throws BadInputException if a matrix is empty or ragged, or the lengths do not match
   */
  public static Nonprob glm(double[] yNons, double[][] xNons, double[] popTotals) {
    List<String> names = DenseRows.names(xNons, "X_nons");
    if (popTotals.length != names.size()) {
      throw badInput(
          "`pop_totals` has %s values, and `X_nons` has %s columns. Give one total for each"
              + " column.",
          popTotals.length, names.size());
    }
    Map<String, Double> totals = new LinkedHashMap<>();
    for (int j = 0; j < popTotals.length; j++) {
      totals.put(names.get(j), popTotals[j]);
    }
    return onSample(yNons, xNons, names).popTotals(totals);
  }

  /**
   * Imputes from the nearest neighbours, 5 by default. The arguments are those of {@link
   * #glm(double[], double[][], double[][], SurveyDesign)}.
   *
   * @throws BadInputException if a matrix is empty or ragged, or the lengths do not match
   */
  public static Nonprob nn(
      double[] yNons, double[][] xNons, double[][] xRand, SurveyDesign design) {
    return onSurvey(OutcomeMethod.NN, yNons, xNons, xRand, design);
  }

  /**
   * Imputes from neighbours that were found elsewhere, as {@code nn_matches} in R.
   *
   * @param randDonors for each survey row, the positions from 0 of its k donors, nearest first
   * @param nonsDonors the same for each row of the non-probability sample
   */
  public static Nonprob nn(
      double[] yNons,
      double[][] xNons,
      double[][] xRand,
      SurveyDesign design,
      int[][] randDonors,
      int[][] nonsDonors) {
    MatchingRequest matches =
        new MatchingRequest(false, neighbours(randDonors), neighbours(nonsDonors));
    return nn(yNons, xNons, xRand, design)
        .controlOutcome(ControlOut.defaults().withK(randDonors[0].length))
        .with(Settings.MATCHES, matches);
  }

  /**
   * Imputes by predictive mean matching, from 5 donors by default. The arguments are those of
   * {@link #glm(double[], double[][], double[][], SurveyDesign)}.
   *
   * @throws BadInputException if a matrix is empty or ragged, or the lengths do not match
   */
  public static Nonprob pmm(
      double[] yNons, double[][] xNons, double[][] xRand, SurveyDesign design) {
    return onSurvey(OutcomeMethod.PMM, yNons, xNons, xRand, design);
  }

  /**
   * Imputes by loess. The arguments are those of {@link #glm(double[], double[][], double[][],
   * SurveyDesign)}.
   *
   * @throws BadInputException if a matrix is empty or ragged, or the lengths do not match
   */
  public static Nonprob npar(
      double[] yNons, double[][] xNons, double[][] xRand, SurveyDesign design) {
    return onSurvey(OutcomeMethod.NPAR, yNons, xNons, xRand, design);
  }

  /** Returns the functions of a propensity model. */
  public static PropensityFunctions ps(Link link) {
    return new PropensityFunctions(link);
  }

  private static Nonprob onSurvey(
      OutcomeMethod method, double[] y, double[][] xNons, double[][] xRand, SurveyDesign design) {
    List<String> names = DenseRows.names(xNons, "X_nons");
    if (xRand.length != design.table().rows()) {
      throw badInput(
          "`X_rand` has %s rows, and `svydesign` has %s. Give one for each.",
          xRand.length, design.table().rows());
    }
    Table survey = table(xRand, names, "X_rand").build();
    return onSample(y, xNons, names)
        .methodOutcome(method)
        .with(Request.SURVEYS, List.of(design.survey(survey.frame())));
  }

  private static Nonprob onSample(double[] y, double[][] x, List<String> names) {
    String terms =
        names.stream()
            .map(name -> name.equals(ModelMatrix.INTERCEPT) ? "1" : name)
            .collect(Collectors.joining(" + "));
    return Nonprob.data(table(x, names, "X_nons").numeric("y", y).build())
        .outcome("y ~ 0 + " + terms);
  }

  private static Table.Builder table(double[][] rows, List<String> names, String option) {
    Table.Builder table = Table.builder();
    for (int j = 0; j < names.size(); j++) {
      table.numeric(names.get(j), DenseRows.column(rows, j, names, option));
    }
    return table;
  }

  private static Neighbours neighbours(int[][] donors) {
    if (donors.length == 0
        || Arrays.stream(donors).anyMatch(row -> row.length != donors[0].length)) {
      throw badInput("`nn_matches` needs the same number of donors for every row.");
    }
    int[] flat = Arrays.stream(donors).flatMapToInt(Arrays::stream).toArray();
    return new Neighbours(donors[0].length, flat, new double[flat.length]);
  }
}
