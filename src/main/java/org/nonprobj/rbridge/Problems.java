package org.nonprobj.rbridge;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.Family;
import org.nonprobj.Link;
import org.nonprobj.OutcomeMethod;
import org.nonprobj.Warning;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.problem.Auxiliary;
import org.nonprobj.internal.problem.Domains;
import org.nonprobj.internal.problem.FoldLearner;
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
    Settings settings = settings(job);
    screen(job, settings.inference().cores());
    List<Values> designs = in.list("designs");
    Reference reference =
        Reference.of(
            IntStream.range(0, designs.size())
                .mapToObj(k -> Designs.read(job, designs.get(k), "variance" + (k + 1)))
                .toList(),
            named(in.at("pop_totals")),
            named(in.at("pop_means")),
            in.has("pop_size") ? in.number("pop_size") : null);
    // Two formulas with the same terms share one model, which the engine then prepares once.
    Map<String, Model> models = new HashMap<>();
    Function<String, Model> model =
        key -> models.computeIfAbsent(key, k -> model(job, k, reference, designs.size()));
    return new Problem(
        in.list("targets").stream().map(Problems::target).toList(),
        in.has("case_weights") ? in.doubles("case_weights") : Vectors.filled(in.ints("size")[0], 1),
        in.has("rows") ? Bridge.fromZero(in.ints("rows")) : null,
        in.has("selection") ? model.apply(in.text("selection")) : null,
        outcomes(in, model),
        reference,
        in.list("breakdowns").stream().map(Problems::domains).toList(),
        auxiliaries(in, model),
        settings);
  }

  // R raises these at once, since they may explain why the fit fails.
  private static void screen(Job job, int threads) {
    List<Warning> warnings = Screening.warnings(job, threads);
    if (!warnings.isEmpty()) {
      Values question = new Values();
      Solutions.warnings(warnings, question);
      job.ask("warnings", question);
    }
  }

  private static Target target(Values target) {
    return new Target(
        target.text("name"),
        target.doubles("values"),
        target.has("levels") ? List.of(target.strings("levels")) : List.of());
  }

  private static List<Model> outcomes(Values in, Function<String, Model> model) {
    List<Model> outcomes = new ArrayList<>();
    for (String key : in.strings("outcomes")) {
      List<Domains> groups =
          in.list("groups/" + (outcomes.size() + 1)).stream().map(Problems::domains).toList();
      outcomes.add(groups.isEmpty() ? model.apply(key) : model.apply(key).withGroups(groups));
    }
    return List.copyOf(outcomes);
  }

  private static List<Auxiliary> auxiliaries(Values in, Function<String, Model> model) {
    List<Auxiliary> auxiliaries = new ArrayList<>();
    for (Values given : in.list("auxiliaries")) {
      Model own = model.apply("auxiliary" + (auxiliaries.size() + 1));
      auxiliaries.add(new Auxiliary(given.text("name"), own, Set.of(given.strings("columns"))));
    }
    return List.copyOf(auxiliaries);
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

  private static Model model(Job job, String key, Reference reference, int surveys) {
    return reference.model(
        job.matrix(key + "/sample"),
        IntStream.rangeClosed(1, surveys)
            .mapToObj(k -> job.matrix(key + "/survey" + (k == 1 ? "" : k)))
            .toList());
  }

  private static Domains domains(Values domains) {
    return new Domains(
        domains.text("name"),
        List.of(domains.strings("labels")),
        Bridge.fromZero(domains.ints("sample")),
        domains.has("survey") ? Bridge.fromZero(domains.ints("survey")) : null);
  }

  private static FoldLearner learner(Job job) {
    return (training, y, weights, held) -> {
      Values fold =
          new Values()
              .put("training", training)
              .put("y", y)
              .put("weights", weights)
              .put("held", held);
      return job.ask("learner", fold).doubles("predictions");
    };
  }

  private static Settings settings(Job job) {
    Values in = job.inputs;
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
        in.flag("gaps"),
        in.flag("learner") ? learner(job) : null,
        in.ints("replicates")[0]);
  }

  private static @Nullable Neighbours neighbours(Values given) {
    return given.has("k")
        ? new Neighbours(
            given.ints("k")[0], Bridge.fromZero(given.ints("indices")), given.doubles("distances"))
        : null;
  }
}
