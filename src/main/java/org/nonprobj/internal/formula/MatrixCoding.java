package org.nonprobj.internal.formula;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.nonprobj.internal.matrix.ModelMatrix;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Frame;

/** How a formula turns rows of the sample into a model matrix. Any rows give the same columns. */
public final class MatrixCoding implements Serializable {
  private static final long serialVersionUID = 1;

  private final Terms terms;
  private final ColumnTypes types;
  private final Map<String, double[]> constants;
  private final boolean gaps;

  /** Each variable on no rows, which keeps its levels or its width, by position. */
  private final Map<Integer, Variable> shapes = new HashMap<>();

  MatrixCoding(
      Terms terms,
      ColumnTypes types,
      Map<String, double[]> constants,
      Map<Integer, Variable> learned,
      boolean gaps) {
    this.terms = terms;
    this.types = types;
    this.constants = constants;
    this.gaps = gaps;
    learned.forEach((position, variable) -> shapes.put(position, variable.missing(0)));
  }

  /** Returns the matrix of some of the sample's rows in use. */
  public ModelMatrix apply(Frame chunk) {
    Evaluator evaluator = Evaluator.applying(types.conform(chunk), constants);
    Map<Integer, Column> variables = new HashMap<>();
    terms
        .used()
        .forEach(
            (position, expr) ->
                variables.put(position, Variable.of(expr, evaluator, gaps).column()));
    return matrix(variables, chunk);
  }

  /** Returns the matrix of a frame's variables. One that is not given is missing in every row. */
  ModelMatrix matrix(Map<Integer, Column> given, Frame frame) {
    Map<Integer, Variable> variables = new HashMap<>();
    shapes.forEach(
        (position, shape) ->
            variables.put(
                position,
                given.containsKey(position)
                    ? shape.recoded(given.get(position), frame)
                    : shape.missing(frame.rows())));
    return TermCoder.matrix(terms, variables, frame.rows());
  }

  /** Returns, for each column of the matrix, the columns of the data that it reads. */
  public List<Set<String>> variablesOfColumns() {
    List<Set<String>> read = new ArrayList<>();
    for (int term : TermCoder.termsOfColumns(terms, shapes)) {
      Set<String> names = new LinkedHashSet<>();
      if (term >= 0) {
        terms.list().get(term).stream().forEach(v -> names.addAll(terms.variable(v).columns()));
        names.retainAll(types.prototypes().keySet());
      }
      read.add(names);
    }
    return read;
  }
}
