package org.nonprobj.rbridge;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.Family;
import org.nonprobj.Link;
import org.nonprobj.OutcomeMethod;
import org.nonprobj.internal.matrix.ModelMatrix;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.problem.Domains;
import org.nonprobj.internal.problem.MatchingRequest;
import org.nonprobj.internal.problem.Model;
import org.nonprobj.internal.problem.Neighbours;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.Reference;
import org.nonprobj.internal.problem.Settings;
import org.nonprobj.internal.problem.Target;

/** Reads the engine's problem from a job's inputs. */
final class Problems {
  private Problems() {}

  static Problem read(Job job) {
    Values in = job.inputs;
    List<Target> targets =
        in.list("targets").stream()
            .map(t -> new Target(t.text("name"), t.doubles("values")))
            .toList();
    Reference reference =
        Reference.of(
            in.has("design/weights") ? List.of(Designs.read(job)) : List.of(),
            named(in.at("pop_totals")),
            named(in.at("pop_means")),
            in.has("pop_size") ? in.number("pop_size") : null);
    // Two formulas with the same terms share one model, which the engine then prepares once.
    Map<String, Model> models = new HashMap<>();
    Function<String, Model> model =
        key -> models.computeIfAbsent(key, k -> model(job, k, reference));
    return new Problem(
        targets,
        caseWeights(in, targets.get(0).values().length),
        in.has("rows") ? Bridge.fromZero(in.ints("rows")) : null,
        in.has("selection") ? model.apply(in.text("selection")) : null,
        Arrays.stream(in.strings("outcomes")).map(model).toList(),
        reference,
        Stream.ofNullable(domains(in.at("domains"))).toList(),
        List.of(),
        settings(in));
  }

  private static @Nullable Map<String, Double> named(Values vector) {
    if (!vector.has("names")) {
      return null;
    }
    Map<String, Double> values = new LinkedHashMap<>();
    for (int j = 0; j < vector.strings("names").length; j++) {
      values.put(vector.strings("names")[j], vector.doubles("values")[j]);
    }
    return values;
  }

  private static Model model(Job job, String key, Reference reference) {
    ModelMatrix sample = job.matrix(key + "/sample");
    return reference.design() == null
        ? reference.model(sample, List.of())
        : new Model(sample, job.matrix(key + "/survey"));
  }

  private static double[] caseWeights(Values in, int rows) {
    return in.has("case_weights") ? in.doubles("case_weights") : Vectors.filled(rows, 1);
  }

  private static @Nullable Domains domains(Values domains) {
    return domains.has("labels")
        ? new Domains(
            "strata",
            List.of(domains.strings("labels")),
            Bridge.fromZero(domains.ints("sample")),
            domains.has("survey") ? Bridge.fromZero(domains.ints("survey")) : null)
        : null;
  }

  private static Settings settings(Values in) {
    return new Settings(
        in.choice("method_selection", Link.values()),
        in.choice("method_outcome", OutcomeMethod.values()),
        in.choice("family_outcome", Family.values()),
        Controls.selection(in.strings("control_selection")),
        Controls.outcome(in.strings("control_outcome")),
        Controls.inference(in.strings("control_inference")),
        in.doublesOrNull("start_selection"),
        in.doublesOrNull("start_outcome"),
        in.flag("se"),
        in.flag("verbose"),
        new MatchingRequest(
            in.flag("keep_neighbours"),
            neighbours(in.at("nn_matches/rand")),
            neighbours(in.at("nn_matches/nons"))),
        false,
        null,
        0);
  }

  private static @Nullable Neighbours neighbours(Values given) {
    return given.has("k")
        ? new Neighbours(
            given.ints("k")[0], Bridge.fromZero(given.ints("indices")), given.doubles("distances"))
        : null;
  }
}
