package org.nonprobj;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.design.DesignColumns;
import org.nonprobj.internal.design.DesignReader;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.survey.Design;
import org.nonprobj.internal.survey.ReplicateDesign;
import org.nonprobj.internal.table.Frame;

/**
 * The replicate-weight columns that come with a survey, as in {@code survey::svrepdesign}. The
 * variance is scale·Σ rscales·(θ_r − θ)². Each {@code with} method returns a copy.
 */
public final class ReplicateWeights {
  private final Type type;
  private final Function<List<String>, List<String>> chooser;
  private final Settings settings;

  /** How the R replicates were made, which sets their default scale. */
  public enum Type {
    /** Balanced repeated replication: 1 / R. */
    BRR("BRR"),
    /** Fay's variant, which needs {@link #withRho}: 1 / (R(1 − ρ)²). */
    FAY("Fay"),
    /** The jackknife without strata: (R − 1) / R. */
    JK1("JK1"),
    /** The paired jackknife: 1. */
    JK2("JK2"),
    /** The stratified jackknife, which needs {@link #withRscales}: 1. */
    JKN("JKn"),
    /** A bootstrap: 1 / (R − 1). */
    BOOTSTRAP("bootstrap"),
    /** The American Community Survey's successive differences: 4 / R. */
    ACS("ACS"),
    /** Successive differences: 4 / R. */
    SUCCESSIVE_DIFFERENCE("successive-difference"),
    /** Anything else, which needs {@link #withScale} or {@link #withRscales}: 1. */
    OTHER("other");

    private final String label;

    Type(String label) {
      this.label = label;
    }

    /** Returns the spelling that R and the command line use. */
    @Override
    public String toString() {
      return label;
    }
  }

  // NaN, null and an empty list stand for what was not given.
  private record Settings(
      double scale, List<Double> rscales, double rho, @Nullable Boolean mse, boolean combined) {
    static final Settings DEFAULTS = new Settings(Double.NaN, List.of(), Double.NaN, null, true);
  }

  private ReplicateWeights(
      Type type, Function<List<String>, List<String>> chooser, Settings settings) {
    this.type = Objects.requireNonNull(type, "type");
    this.chooser = chooser;
    this.settings = settings;
  }

  /**
   * Takes the columns with these names. The fit needs at least two, with a finite number in every
   * row.
   *
   * @throws BadInputException if a name is repeated
   */
  public static ReplicateWeights of(Type type, List<String> columns) {
    List<String> names = List.copyOf(columns);
    if (Set.copyOf(names).size() < names.size()) {
      throw badInput("`repweights` names a column twice. Give each once.");
    }
    return new ReplicateWeights(type, all -> names, Settings.DEFAULTS);
  }

  /**
   * Takes the columns whose names contain a match of a regular expression, in their order. The fit
   * needs at least two, and the full-sample weight must not be among them.
   *
   * @throws BadInputException if it is no regular expression
   */
  public static ReplicateWeights matching(Type type, String regex) {
    try {
      Predicate<String> found = Pattern.compile(regex).asPredicate();
      return new ReplicateWeights(
          type, all -> all.stream().filter(found).toList(), Settings.DEFAULTS);
    } catch (PatternSyntaxException e) {
      throw badInput(
          e, "`repweights` '%s' is not a regular expression: %s.", regex, e.getDescription());
    }
  }

  /**
   * Gives the factor on the whole sum. By default it is that of the {@link Type}.
   *
   * @throws BadInputException unless it is finite and above 0
   */
  public ReplicateWeights withScale(double scale) {
    require(scale > 0 && Double.isFinite(scale), "`scale` must be a positive number", scale);
    return with(
        new Settings(scale, settings.rscales, settings.rho, settings.mse, settings.combined));
  }

  /**
   * Gives each replicate's own factor, or one for all; 1 by default. Their number is checked at the
   * fit.
   *
   * @throws BadInputException unless each is finite, and 0 or more
   */
  public ReplicateWeights withRscales(double... rscales) {
    for (double rscale : rscales) {
      require(rscale >= 0 && Double.isFinite(rscale), "`rscales` must be zero or more", rscale);
    }
    List<Double> list = Arrays.stream(rscales).boxed().toList();
    return with(new Settings(settings.scale, list, settings.rho, settings.mse, settings.combined));
  }

  /**
   * Gives the perturbation ρ with which {@link Type#FAY} replicates were made. It has no default:
   * they need it or {@link #withScale}.
   *
   * @throws BadInputException unless 0 ≤ ρ &lt; 1, and for any other type
   */
  public ReplicateWeights withRho(double rho) {
    require(rho >= 0 && rho < 1, "`rho` must be at least 0 and below 1", rho);
    if (type != Type.FAY) {
      throw badInput("`rho` belongs to Fay replicates, and these are %s.", type);
    }
    return with(
        new Settings(settings.scale, settings.rscales, rho, settings.mse, settings.combined));
  }

  /**
   * Says whether θ is the full sample's estimate. By default it is the replicates' mean. The
   * American Community Survey asks for true, so {@link Type#ACS} warns until this is called.
   */
  public ReplicateWeights withMse(boolean mse) {
    return with(
        new Settings(settings.scale, settings.rscales, settings.rho, mse, settings.combined));
  }

  /** Says whether the columns are full weights, the default, or multipliers of the weights. */
  public ReplicateWeights withCombinedWeights(boolean combined) {
    return with(
        new Settings(settings.scale, settings.rscales, settings.rho, settings.mse, combined));
  }

  private ReplicateWeights with(Settings changed) {
    return new ReplicateWeights(type, chooser, changed);
  }

  private static void require(boolean valid, String rule, double value) {
    if (!valid) {
      throw badInput(rule + ", not %s.", value);
    }
  }

  DesignColumns.Replicates columns() {
    return new DesignColumns.Replicates(type.toString(), this::design);
  }

  private Design design(Frame frame, @Nullable String weightColumn, double[] weights, Run run) {
    List<String> names = chooser.apply(frame.names());
    if (names.size() < 2) {
      throw badInput(
          "`repweights` finds %s column(s) and needs at least two. The survey has %s.",
          names.size(), frame.names());
    }
    if (weightColumn != null && names.contains(weightColumn)) {
      throw badInput(
          "`repweights` includes '%s', the full-sample weight. Name the replicates alone.",
          weightColumn);
    }
    double[][] sets =
        names.stream()
            .map(name -> DesignReader.finite(frame, "repweights", name))
            .map(set -> settings.combined ? set : Vectors.times(set, weights))
            .toArray(double[][]::new);
    warnOfWrongForm(sets, weights, run);
    if (type == Type.ACS && settings.mse == null) {
      run.warn(
          "acs_mse",
          "The analytic variance takes the ACS replicates as centred on their mean, which gives a"
              + " smaller SE than the Census Bureau's formula and survey 4.5 do. Set `mse = TRUE`"
              + " to follow those, or `mse = FALSE` to keep this.");
    }
    boolean mse = Boolean.TRUE.equals(settings.mse);
    boolean jackknife = type == Type.JK1 || type == Type.JK2 || type == Type.JKN;
    return new ReplicateDesign(
        weights, sets, scale(sets.length), rscales(sets.length), mse, jackknife, Double.NaN);
  }

  private void warnOfWrongForm(double[][] sets, double[] weights, Run run) {
    double total = 0;
    for (double[] set : sets) {
      total += IntStream.range(0, set.length).mapToDouble(i -> weights[i] == 0 ? 0 : set[i]).sum();
    }
    double ratio = total / sets.length / Vectors.sum(weights);
    if (!(ratio > 0.5 && ratio < 2)) {
      run.warn(
          "replicate_weights_form",
          "The replicate weights sum to %s times the full-sample weights, so the SE is probably"
              + " wrong. Check `combined_weights`: it is TRUE for full weights and FALSE for"
              + " multipliers.",
          ratio);
    }
  }

  private double scale(int count) {
    if (!Double.isNaN(settings.scale)) {
      return settings.scale;
    }
    if (type == Type.FAY && Double.isNaN(settings.rho)) {
      throw badInput("Fay replicates need `rho`. The survey's documentation gives it.");
    }
    if ((type == Type.JKN || type == Type.OTHER) && settings.rscales.isEmpty()) {
      throw badInput(
          "Replicates of type %s need `rscales` or `scale`. The survey's documentation gives them.",
          type);
    }
    return switch (type) {
      case BRR -> 1.0 / count;
      case FAY -> 1 / (count * (1 - settings.rho) * (1 - settings.rho));
      case JK1 -> (count - 1.0) / count;
      case BOOTSTRAP -> 1.0 / (count - 1);
      case ACS, SUCCESSIVE_DIFFERENCE -> 4.0 / count;
      case JK2, JKN, OTHER -> 1;
    };
  }

  private double[] rscales(int count) {
    List<Double> given = settings.rscales;
    if (given.size() <= 1) {
      return Vectors.filled(count, given.isEmpty() ? 1 : given.get(0));
    }
    if (given.size() != count) {
      throw badInput(
          "`rscales` has %s values for %s replicates. Give one for each, or one for all.",
          given.size(), count);
    }
    return given.stream().mapToDouble(Double::doubleValue).toArray();
  }

  @Override
  public String toString() {
    return "ReplicateWeights[" + type + "]";
  }
}
