package org.nonprobj.rbridge;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.formula.Expr;
import org.nonprobj.internal.formula.Formula;
import org.nonprobj.internal.input.Request;
import org.nonprobj.internal.input.Survey;
import org.nonprobj.internal.margins.Margins;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.options.Option;
import org.nonprobj.internal.plan.MatchingRequest;
import org.nonprobj.internal.plan.Neighbours;
import org.nonprobj.internal.plan.Settings;
import org.nonprobj.internal.questions.QuestionTable;
import org.nonprobj.internal.survey.Design;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Frame;

/** Reads a request from a job's inputs. */
final class Requests {
  private final Job job;
  private final Values in;
  private final Map<String, Expr> variables;
  private Request request;

  Requests(Job job) {
    this.job = job;
    in = job.inputs;
    List<Survey> surveys = new ArrayList<>();
    for (Values survey : in.list("surveys")) {
      String topic = "variance" + (surveys.size() + 1);
      Frame frame = Columns.frame(survey.at("data"), job);
      Function<Run, Design> design = run -> Designs.read(job, survey, topic);
      String outline = survey.text("outline");
      surveys.add(new Survey(frame, design, survey.flag("census"), outline, outline));
    }
    // The one survey of mrpmm() is its sample too.
    Frame data = in.has("data") ? Columns.frame(in.at("data"), job) : surveys.get(0).frame();
    List<Frame> sources = new ArrayList<>(List.of(data));
    surveys.forEach(survey -> sources.add(survey.frame()));
    variables = new RHost(job, sources).variables(in.list("variables"));
    request =
        Controls.applied(Request.of(data), in)
            .with(Request.SURVEYS, surveys)
            .with(Request.PROGRESS, job);

    Stream.of(
            Request.SELECTION, Request.TARGET, Request.BENCHMARKS, Request.COMPARED, Request.WITHIN)
        .forEach(option -> set(option, name -> formulas(name).get(0)));
    Stream.of(Request.OUTCOMES, Request.STRATA).forEach(option -> set(option, this::formulas));
    Stream.of(Request.TOTALS, Request.MEANS)
        .forEach(option -> set(option, name -> named(in.at(name))));
    Stream.of(Settings.START_SELECTION, Settings.START_OUTCOME)
        .forEach(option -> set(option, in::doubles));
    set(Request.QUESTIONS, name -> new QuestionTable(Columns.frame(in.at(name), job)));
    set(Request.SIZE, in::number);
    set(Request.MARGINS, name -> margins(in.at(name)));
    set(Request.SUBSET, name -> new Request.ByRow<>("given rows", in.positions(name)));
    Stream.of(Request.CASE_WEIGHTS, Request.BASE_WEIGHTS)
        .forEach(
            option ->
                set(
                    option,
                    name -> new Request.ByRow<>(data.rows() + " values", in.doubles(name))));
    set(Request.LEARNER, name -> this::learn);
    set(Request.SEED, name -> ((long) in.ints(name)[0] << Integer.SIZE) | in.ints(name)[1]);
    set(Settings.REPLICATES, name -> in.ints(name)[0]);
    set(Settings.MATCHES, name -> matches(in.at(name)));
  }

  private static Margins margins(Values given) {
    return Margins.of(
        given.text("grouped_by"),
        given.strings("group"),
        given.strings("variable"),
        given.strings("level"),
        given.doubles("amount"));
  }

  private static MatchingRequest matches(Values given) {
    return new MatchingRequest(
        given.flag("keep"), neighbours(given.at("rand")), neighbours(given.at("nons")));
  }

  Request request() {
    return request;
  }

  /** Sets an option that R sent under its name. */
  private <T> void set(Option<T> option, Function<String, T> reader) {
    if (in.has(option.name())) {
      request = request.with(option, reader.apply(option.name()));
    }
  }

  private List<Formula> formulas(String name) {
    return in.strings(name).stream().map(text -> Formula.parse(name, text, variables)).toList();
  }

  private static Map<String, Double> named(Values vector) {
    Map<String, Double> values = new LinkedHashMap<>();
    vector
        .strings("names")
        .forEach(name -> values.put(name, vector.doubles("values")[values.size()]));
    return values;
  }

  private double[] learn(Frame x, double[] y, double[] weights, Frame newx) {
    Values fold =
        new Values()
            .put("y", y)
            .put("weights", weights)
            .put("rows", y.length + newx.rows())
            .put("first_held", newx.rowNumber(0) - 1);
    for (String name : x.names()) {
      Column both = Column.stack(x.stored(name), newx.stored(name));
      Columns.write(both, fold.at("columns").append()).put("name", name);
    }
    return job.ask("learner", fold).doubles("predictions");
  }

  private static @Nullable Neighbours neighbours(Values given) {
    return given.has("k")
        ? new Neighbours(given.ints("k")[0], given.positions("indices"), given.doubles("distances"))
        : null;
  }
}
