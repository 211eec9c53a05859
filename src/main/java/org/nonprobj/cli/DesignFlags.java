package org.nonprobj.cli;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.nonprobj.LonelyPsu;
import org.nonprobj.ReplicateWeights;
import org.nonprobj.SurveyDesign;
import org.nonprobj.Table;
import org.nonprobj.internal.formula.Formula;

/** The flags that describe a survey's design. */
final class DesignFlags {
  private static final List<Flag> STAGES =
      List.of(
          Flag.of("weights", "COLUMN", "The design weights."),
          Flag.of("probs", "COLUMNS", "Inclusion probabilities, one column for each stage."),
          Flag.of("design-strata", "COLUMNS", "The strata, one column for each stage."),
          Flag.of("ids", "COLUMNS", "The clusters, one column for each stage, largest first."),
          Flag.of("fpc", "COLUMNS", "Population sizes or sampling fractions, for each stage."));
  private static final List<Flag> RULES =
      List.of(
          Flag.onOff("nest", "One cluster identifier in two strata means two clusters."),
          Flag.choice("lonely-psu", LonelyPsu.values(), "The rule for a stratum with one PSU"),
          Flag.onOff("poisson", "Each unit was drawn independently."),
          Flag.of("design-subset", "CONDITION", "The subpopulation, such as 'age >= 18'."),
          Flag.of(
              "repweights", "COLUMNS", "Replicate weights: a list, or one regular expression."));
  private static final List<Flag> REPLICATES =
      List.of(
          Flag.choice("repweights-type", ReplicateWeights.Type.values(), "How they were made"),
          Flag.of("scale", "NUMBER", "The factor on the replicates' sum of squares."),
          Flag.of("rscales", "NUMBERS", "Each replicate's own factor, or one for all."),
          Flag.of("rho", "NUMBER", "The perturbation of the file's Fay replicates."),
          Flag.onOff("mse", "Centre the replicates on the full estimate, not on their mean."),
          Flag.onOff("combined-weights", "FALSE when replicates are multipliers of the weights."));
  private static final List<Flag> ALL =
      Stream.of(STAGES, RULES, REPLICATES).flatMap(List::stream).toList();

  private DesignFlags() {}

  static Flag.Section flags() {
    return flags("Survey design:");
  }

  static Flag.Section flags(String heading) {
    return new Flag.Section(heading, ALL.stream().map(Flag::repeatable).toList());
  }

  /**
   * Returns each --survey or --census with the design flags that follow it. Those before the first
   * are the first's.
   */
  static List<Invocation> parts(Invocation call) {
    List<List<Map.Entry<String, String>>> parts = new ArrayList<>();
    List<Map.Entry<String, String>> own = new ArrayList<>();
    for (Map.Entry<String, String> flag : call.given()) {
      if (flag.getKey().matches("survey|census")) {
        own = parts.isEmpty() ? own : new ArrayList<>();
        parts.add(own);
        own.add(flag);
      } else if (names(ALL).contains(flag.getKey())) {
        own.add(flag);
      }
    }
    return parts.stream()
        .map(part -> new Invocation(call.program(), call.command(), part))
        .toList();
  }

  static void check(Invocation call) {
    List<Invocation> parts = parts(call);
    call.refuseUnless(!parts.isEmpty(), "--survey", names(ALL));
    for (Invocation part : parts) {
      for (String flag : names(ALL)) {
        if (part.all(flag).size() > 1) {
          throw badInput("Give --%s only once for each --survey, before the next one.", flag);
        }
        part.refuseUnless(
            part.has("survey") || flag.equals("design-subset"),
            "a --survey before it. A census takes --counts",
            List.of(flag));
      }
      part.refuseUnless(part.has("repweights"), "--repweights", names(REPLICATES));
      part.refuseUnless(
          part.has("repweights-type"),
          "--repweights-type, which the survey's documentation gives",
          List.of("repweights"));
      if (parts.size() > 1 && part.has("survey") && names(ALL).stream().noneMatch(part::has)) {
        throw badInput(
            "The survey '%s' has no design flags. Put each survey's own after it, or --ids 1 if it"
                + " has none.",
            part.all("survey").get(0));
      }
    }
  }

  /** Returns the columns that the design reads, with "." when a pattern may match any. */
  static Set<String> columns(Invocation call) {
    Set<String> columns = new LinkedHashSet<>();
    STAGES.forEach(flag -> columns.addAll(call.columns(flag.name())));
    call.text("design-subset")
        .ifPresent(c -> columns.addAll(Formula.columnsIn("design_subset", c)));
    columns.addAll(isPattern(call) ? List.of(".") : call.columns("repweights"));
    return columns;
  }

  static SurveyDesign design(Invocation call, Table table) {
    SurveyDesign design = SurveyDesign.of(table);
    design = call.column("weights").map(design::weights).orElse(design);
    design = stages(call, "probs").map(design::probs).orElse(design);
    design = stages(call, "design-strata").map(design::strata).orElse(design);
    design = stages(call, "ids").map(design::ids).orElse(design);
    design = stages(call, "fpc").map(design::fpc).orElse(design);
    design = call.isOn("nest", false) ? design.nest() : design;
    design = call.isOn("poisson", false) ? design.poisson() : design;
    design = call.choice("lonely-psu", LonelyPsu.values()).map(design::lonelyPsu).orElse(design);
    design = call.text("design-subset").map(design::subset).orElse(design);
    return call.has("repweights") ? design.replicates(replicates(call)) : design;
  }

  private static List<String> names(List<Flag> flags) {
    return flags.stream().map(Flag::name).toList();
  }

  private static Optional<String[]> stages(Invocation call, String flag) {
    return Optional.of(call.columns(flag).toArray(String[]::new)).filter(all -> all.length > 0);
  }

  // One column cannot be a set of replicates, so a single value is a pattern, as is x{1,2}.
  private static boolean isPattern(Invocation call) {
    return call.columns("repweights").size() == 1
        || call.text("repweights").filter(text -> text.contains("{")).isPresent();
  }

  private static ReplicateWeights replicates(Invocation call) {
    ReplicateWeights.Type type =
        call.choice("repweights-type", ReplicateWeights.Type.values()).orElseThrow();
    ReplicateWeights weights =
        isPattern(call)
            ? ReplicateWeights.matching(type, call.all("repweights").get(0))
            : ReplicateWeights.of(type, call.columns("repweights"));
    weights = call.number("scale").map(weights::withScale).orElse(weights);
    weights = call.numbers("rscales").map(weights::withRscales).orElse(weights);
    weights = call.number("rho").map(weights::withRho).orElse(weights);
    weights = call.has("mse") ? weights.withMse(call.isOn("mse", false)) : weights;
    return weights.withCombinedWeights(call.isOn("combined-weights", true));
  }
}
