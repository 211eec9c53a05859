package org.nonprobj.rbridge;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.formula.CommonTypes;
import org.nonprobj.internal.formula.Expr;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Frame;

/** Has R evaluate the variables of its formulas, once on each set of rows. */
final class RHost implements Expr.Host {
  private static final long serialVersionUID = 1;

  private final transient Job job;

  /** The sample, and then each survey. */
  private final transient List<Frame> sources;

  private final transient List<Evaluation> evaluations = new ArrayList<>();

  /** For each variable, the evaluation that its constants come from. */
  private final transient Map<Integer, Evaluation> learned = new HashMap<>();

  /** A variable on some rows of a source, with the constants of another evaluation or its own. */
  private record Evaluation(
      int number, int variable, int source, int @Nullable [] rows, int basis, Column values) {
    boolean on(int other, int @Nullable [] positions) {
      return source == other && Arrays.equals(rows, positions);
    }
  }

  RHost(Job job, List<Frame> sources) {
    this.job = job;
    this.sources = sources;
  }

  /** Returns the variables that R lists, by the words that stand for them in its formulas. */
  Map<String, Expr> variables(List<Values> listed) {
    Map<String, Expr> variables = new HashMap<>();
    for (Values variable : listed) {
      int id = variables.size() + 1;
      List<String> columns = variable.strings("columns");
      Map<String, Expr.Use> uses = new LinkedHashMap<>();
      for (int k = 0; variable.has("uses") && k < columns.size(); k++) {
        uses.put(columns.get(k), Expr.Use.valueOf(variable.strings("uses").get(k)));
      }
      List<Expr.Membership> tests = new ArrayList<>();
      for (Values test : variable.list("tests")) {
        Expr operand = Objects.requireNonNull(variables.get(test.text("operand")));
        tests.add(new Expr.Membership(operand, test.text("text")));
      }
      Expr twin = variables.get(variable.text("keeping_gaps"));
      Expr made =
          new Expr.Foreign(
              variable.text("label"), id, uses, variable.strings("quoted"), tests, twin, this);
      variables.put("v" + id, variable.has("label") ? made : new Expr.Name(columns.get(0)));
    }
    return variables;
  }

  @Override
  public synchronized Column evaluate(Expr.Foreign variable, Frame frame, boolean learns) {
    Evaluation found = evaluation(variable, frame, 0);
    if (learns) {
      learned.put(variable.id(), found);
    }
    return found.values;
  }

  @Override
  public synchronized Column apply(Expr.Foreign variable, Frame frame) {
    Evaluation basis = Objects.requireNonNull(learned.get(variable.id()));
    if (sources.stream().noneMatch(frame::sameSource)) {
      return onMadeUpRows(variable, frame, basis.number);
    }
    return basis.on(source(frame), frame.positions())
        ? basis.values
        : evaluation(variable, frame, basis.number).values;
  }

  /** Evaluates a variable on rows that R does not have, such as a margin's empty levels. */
  private Column onMadeUpRows(Expr.Foreign variable, Frame frame, int basis) {
    Values question =
        new Values().put("source", 1).put("rows", Columns.forR(new int[frame.rows()]));
    for (String name : variable.columns()) {
      Column own = sources.get(0).stored(name);
      Columns.write(frame.stored(name), question.at("recoded").append())
          .put("name", name)
          .put("text", own instanceof Column.Categorical factor && factor.text())
          .put("labelled", frame.notes(name).holdsCodes());
    }
    return ask(question, variable, -1, null, basis).values;
  }

  private int source(Frame frame) {
    return IntStream.range(0, sources.size())
        .filter(k -> sources.get(k).sameSource(frame))
        .findFirst()
        .orElseThrow();
  }

  private Evaluation evaluation(Expr.Foreign variable, Frame frame, int basis) {
    int source = source(frame);
    int[] rows = frame.positions();
    for (Evaluation known : evaluations) {
      if (known.variable == variable.id() && known.basis == basis && known.on(source, rows)) {
        return known;
      }
    }
    Values question =
        new Values()
            .put("source", source + 1)
            .store("rows", rows == null ? null : Columns.forR(rows));
    if (source > 0) {
      Frame survey = rows == null ? sources.get(source) : sources.get(source).selectRows(rows);
      variable.columns().stream()
          .filter(survey::has)
          .forEach(name -> recode(name, survey, question.at("recoded")));
    }
    return ask(question, variable, source, rows, basis);
  }

  /** Has R evaluate a variable on the question's rows, and keeps the answer under its number. */
  private Evaluation ask(
      Values question, Expr.Foreign variable, int source, int @Nullable [] rows, int basis) {
    int number = evaluations.size() + 1;
    question.put("number", number).put("variable", variable.id()).put("basis", basis);
    Column values = Columns.read(job.ask("variable", question), job);
    evaluations.add(new Evaluation(number, variable.id(), source, rows, basis, values));
    return evaluations.get(number - 1);
  }

  /** Adds a survey's column as the sample writes it, where that differs. */
  private void recode(String name, Frame survey, Values into) {
    Frame sample = sources.get(0);
    Column own = sample.stored(name);
    Column given = survey.stored(name);
    boolean opaque =
        own instanceof Column.Unclear
            || given instanceof Column.Unclear
            || sample.notes(name).holdsCodes();
    Column other = CommonTypes.labelled(name, survey, sample);
    Column alike = opaque ? null : CommonTypes.like(own, other);
    // A level that the sample lacks has a place only in the survey's own order.
    if (own instanceof Column.Categorical model
        && alike instanceof Column.Categorical factor
        && !new HashSet<>(model.levels()).containsAll(factor.usedLevels())) {
      alike = CommonTypes.respelled(model, other);
    }
    if (alike != null && !alike.equals(given)) {
      Columns.write(alike, into.append())
          .put("name", name)
          .put("text", own instanceof Column.Categorical factor && factor.text());
    }
  }
}
