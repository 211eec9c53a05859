package org.nonprobj.internal.table;

import java.io.Serializable;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.nonprobj.internal.table.Column.Categorical;

/**
 * Translates between a column's codes and their labels, whichever of the two it holds.
 *
 * @param labels by code
 * @param codes by label
 * @param holdsCodes whether the column's values are the codes
 */
public record Codebook(Map<String, String> labels, Map<String, String> codes, boolean holdsCodes)
    implements Serializable {
  /** That of a column without labels. */
  public static final Codebook NONE = new Codebook(Map.of(), Map.of(), false);

  /** Orders codes as numbers, and the others after them as text. */
  public static final Comparator<String> CODE_ORDER =
      Comparator.comparingDouble(Spelling::number).thenComparing(Comparator.naturalOrder());

  /** Returns that of a column's notes. */
  public static Codebook of(ColumnNotes notes) {
    Map<String, String> codes = new HashMap<>();
    notes.valueLabels().forEach((code, label) -> codes.put(label, code));
    return codes.isEmpty() ? NONE : new Codebook(notes.valueLabels(), codes, notes.holdsCodes());
  }

  /** Says whether the column has no labels. */
  public boolean isEmpty() {
    return labels.isEmpty();
  }

  /** Says whether it has labels, and their codes are numbers. */
  public boolean isNumbered() {
    return !isEmpty() && labels.keySet().stream().noneMatch(c -> Double.isNaN(Spelling.number(c)));
  }

  /** Adds the labels that only another sample's column has. Without labels, it takes none. */
  public Codebook plus(Codebook other) {
    Map<String, String> both = new HashMap<>(other.codes);
    both.putAll(codes);
    return isEmpty() ? this : new Codebook(labels, both, holdsCodes);
  }

  /** Returns the number that a label stands for, or that other text spells; else NaN. */
  public double number(String text) {
    return Spelling.number(codes.getOrDefault(text, text));
  }

  /** Returns the label that text names: itself, or else that of the code which it spells. */
  public String label(String text) {
    return codes.containsKey(text) ? text : labelOf(text);
  }

  /** Returns a code's label, or else the code. */
  public String labelOf(String code) {
    return labels.getOrDefault(code, code);
  }

  /** Returns the code of one of the column's own values. */
  public String codeOf(String level) {
    return holdsCodes ? level : codes.getOrDefault(level, level);
  }

  /** Returns the codes that some row of the column has. */
  public Set<String> chosen(Column column) {
    return column.asCategorical().usedLevels().stream()
        .map(this::codeOf)
        .collect(Collectors.toCollection(HashSet::new));
  }

  /** Returns the column's values as labels. A code without one stands for itself. */
  public Categorical labelled(Column column) {
    if (column instanceof Column.Logical) {
      // Half a pair of answers becomes TRUE and FALSE beside another sample's spelling.
      Map<String, String> answers = new HashMap<>();
      for (String label : codes.keySet()) {
        if (Spelling.truth(label) >= 0) {
          answers.put(List.of("FALSE", "TRUE").get(Spelling.truth(label)), label);
        }
      }
      return column.asCategorical().renamed(answers);
    }
    return holdsCodes ? column.asCategorical().renamed(labels) : column.asCategorical();
  }
}
