package org.nonprobj.rbridge;

import java.util.List;
import org.nonprobj.LonelyPsu;
import org.nonprobj.internal.options.Words;
import org.nonprobj.internal.survey.CensusDesign;
import org.nonprobj.internal.survey.Design;
import org.nonprobj.internal.survey.PoissonDesign;
import org.nonprobj.internal.survey.ReplicateDesign;
import org.nonprobj.internal.survey.Stage;
import org.nonprobj.internal.survey.StagedDesign;

/** Builds the engine's design from the parts of an R design. */
final class Designs {
  private Designs() {}

  /**
   * Reads a survey's design.
   *
   * @param design the {@code parts} of R's {@code as_survey}
   * @param topic the name under which R answers with that survey's {@code variance}
   */
  static Design read(Job job, Values design, String topic) {
    Design structure = structure(design);
    if (!design.has("foreign")) {
      return structure;
    }
    return new ForeignDesign(
        structure,
        ForeignDesign.Kind.valueOf(design.text("foreign")),
        design.has("degf") ? design.number("degf") : structure.degreesOfFreedom(),
        question -> job.ask(topic, question));
  }

  private static Design structure(Values design) {
    double[] weights = design.doubles("weights");
    if (design.flag("census")) {
      return new CensusDesign(weights);
    }
    if (design.has("probabilities")) {
      return new PoissonDesign(weights, design.doubles("probabilities"));
    }
    if (design.has("rscales")) {
      return new ReplicateDesign(
          weights,
          design.arrays("sets"),
          design.number("scale"),
          design.doubles("rscales"),
          design.flag("mse"),
          design.flag("jackknife"),
          design.has("degf") ? design.number("degf") : Double.NaN);
    }
    List<Stage> stages = design.list("stages").stream().map(Designs::stage).toList();
    return stages.isEmpty()
        ? StagedDesign.simple(weights)
        : StagedDesign.of(weights, stages, design.choice("survey.lonely.psu", LonelyPsu.values()));
  }

  private static Stage stage(Values stage) {
    int[] strata = stage.ints("strata");
    List<String> names = stage.strings("stratum_names");
    return new Stage(
        strata,
        row -> Words.quote(names.get(strata[row] - 1)),
        stage.has("clusters") ? stage.ints("clusters") : null,
        stage.ints("sample_sizes"),
        stage.doublesOrNull("population_sizes"));
  }
}
