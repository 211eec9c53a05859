package org.nonprobj;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.nonprobj.internal.design.DesignColumns;
import org.nonprobj.internal.design.DesignReader;
import org.nonprobj.internal.input.Survey;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.survey.Design;
import org.nonprobj.internal.table.Frame;

/**
 * An immutable probability sample with its design, as {@code survey::svydesign} and {@code
 * svrepdesign} describe one. Each method returns a copy; the columns are checked at the fit.
 *
 * <pre>{@code
 * SurveyDesign.of(table).weights("weight").strata("region").ids("psu").fpc("psus");
 * }</pre>
 */
public final class SurveyDesign {
  private final Table table;
  private final DesignColumns columns;

  private SurveyDesign(Table table, DesignColumns columns) {
    this.table = table;
    this.columns = columns;
  }

  /** Starts from rows drawn one by one, with replacement, with equal weights and no strata. */
  public static SurveyDesign of(Table table) {
    return new SurveyDesign(Objects.requireNonNull(table, "table"), new DesignColumns());
  }

  /**
   * Takes a table of the whole population's cells, which has no sampling variance. The counts must
   * be zero or more, and are checked at the fit. Of the other methods, only {@link #subset} applies
   * to a census; the rest throw {@link BadInputException}.
   *
   * @param counts the column with the number of units in each cell
   */
  public static SurveyDesign census(Table cells, String counts) {
    return census(cells).copy(c -> c.weights = Objects.requireNonNull(counts, "counts"));
  }

  /** Takes a register, with a row for each unit, as {@link #census(Table, String)} takes cells. */
  public static SurveyDesign census(Table register) {
    return of(register).copy(c -> c.census = true);
  }

  private SurveyDesign with(String option, Consumer<DesignColumns> change) {
    if (columns.census) {
      throw badInput(
          "A census is no sample, so `%s` does not apply to it. Leave it out, or give the table as"
              + " a survey.",
          option);
    }
    return copy(change);
  }

  private SurveyDesign copy(Consumer<DesignColumns> change) {
    DesignColumns copy = columns.copy();
    change.accept(copy);
    return new SurveyDesign(table, copy);
  }

  /** Returns the survey's rows, those outside a subset included. */
  public Table table() {
    return table;
  }

  /**
   * Names the column of design weights, which must be finite. Negative weights, as calibration
   * leaves, are accepted. By default they come from {@link #probs} or {@link #fpc}, or else are 1,
   * with a warning.
   */
  public SurveyDesign weights(String column) {
    return with("weights", c -> c.weights = Objects.requireNonNull(column, "column"));
  }

  /**
   * Names the columns whose product is the inclusion probability, in place of {@link #weights};
   * none by default. Each value must be above 0 and at most 1.
   */
  public SurveyDesign probs(String... stages) {
    return with("probs", c -> c.probs = List.of(stages));
  }

  /**
   * Names the strata, one column without missing values for each stage; none by default. Later
   * stages reuse the last column.
   */
  public SurveyDesign strata(String... stages) {
    return with("strata", c -> c.strata = List.of(stages));
  }

  /**
   * Names the clusters, one column without missing values for each stage, largest first. By default
   * each row is its own cluster.
   */
  public SurveyDesign ids(String... stages) {
    return with("ids", c -> c.ids = List.of(stages));
  }

  /**
   * Says that the same cluster identifier in two strata means two clusters. By default that is an
   * error.
   */
  public SurveyDesign nest() {
    return with("nest", c -> c.nest = true);
  }

  /**
   * Names the finite population corrections, one column for each stage: the number of clusters in
   * the population of the row's stratum, or else sampling fractions throughout. Without weights or
   * probabilities they give the weights too. By default there are none, as in sampling with
   * replacement.
   */
  public SurveyDesign fpc(String... stages) {
    return with("fpc", c -> c.fpc = List.of(stages));
  }

  /**
   * Chooses what a stratum with one PSU adds to the variance. The default, {@link LonelyPsu#FAIL},
   * makes it an error.
   */
  public SurveyDesign lonelyPsu(LonelyPsu rule) {
    return with("lonely_psu", c -> c.lonelyPsu = Objects.requireNonNull(rule, "rule"));
  }

  /**
   * Says that each row entered the sample independently, with probability 1 / weight; off by
   * default. The weights must be 0 or at least 1, and the design has no strata, clusters or
   * corrections.
   */
  public SurveyDesign poisson() {
    return with("poisson", c -> c.poisson = true);
  }

  /**
   * Takes the variance from replicate weights; none by default. They exclude {@link #strata},
   * {@link #ids}, {@link #fpc} and {@link #poisson}.
   */
  public SurveyDesign replicates(ReplicateWeights replicates) {
    return with(
        "repweights",
        c -> c.replicates = Objects.requireNonNull(replicates, "replicates").columns());
  }

  /**
   * Keeps the subpopulation where an R condition such as {@code age >= 18} holds, beside any
   * earlier one. The variance counts that the number of such rows is random, which deleting the
   * others from the table would hide.
   */
  public SurveyDesign subset(String condition) {
    return copy(c -> c.subsets = Stream.concat(c.subsets.stream(), Stream.of(condition)).toList());
  }

  /** Returns every row of the table; those outside a subset have weight zero in the design. */
  Frame frame() {
    return table.frame().describedAs(columns.census ? "the census" : "the survey");
  }

  /** Returns this design as a reference whose covariates are in a frame of as many rows. */
  Survey survey(Frame covariates) {
    return new Survey(covariates, this::design, columns.census, columns.outline(), toString());
  }

  Design design(Run run) {
    return new DesignReader(frame(), columns, run).design();
  }

  @Override
  public String toString() {
    return "SurveyDesign[" + table.rows() + " rows" + columns + "]";
  }
}
