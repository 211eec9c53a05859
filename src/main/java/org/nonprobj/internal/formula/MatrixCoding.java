package org.nonprobj.internal.formula;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.nonprobj.internal.matrix.ModelMatrix;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Frame;

/**
 * How a formula turns rows of the sample into a model matrix. Any rows give the same columns.
 *
 * @param shapes each variable on no rows, which keeps its levels or its width
 */
public record MatrixCoding(
    Terms terms, ColumnTypes types, Evaluator.Lessons lessons, List<Variable> shapes, boolean gaps)
    implements Serializable {
  /** Returns the matrix of some of the sample's rows in use. */
  public ModelMatrix apply(Frame chunk) {
    Evaluator evaluator = lessons.on(types.conform(chunk));
    Map<String, Column> given = new HashMap<>();
    terms
        .used()
        .forEach(expr -> given.put(expr.text(), Variable.of(expr, evaluator, gaps).column()));
    return matrix(given, chunk);
  }

  /** Returns the matrix of a frame's variables. One that is not given is missing in every row. */
  ModelMatrix matrix(Map<String, Column> given, Frame frame) {
    List<Variable> variables = new ArrayList<>();
    for (Variable shape : shapes) {
      Column column = given.get(shape.name());
      variables.add(column == null ? shape.missing(frame.rows()) : shape.recoded(column, frame));
    }
    return new TermCoder(terms, variables, frame.rows()).matrix();
  }

  /** Returns, for each column of the matrix, the columns of the data that it reads. */
  public List<Set<String>> variablesOfColumns() {
    List<Set<String>> read = new ArrayList<>();
    for (BitSet term : new TermCoder(terms, shapes, 0).termOfColumn()) {
      Set<String> names = new LinkedHashSet<>();
      terms.variables(term).forEach(variable -> names.addAll(variable.columns()));
      names.retainAll(types.prototypes().keySet());
      read.add(names);
    }
    return read;
  }
}
