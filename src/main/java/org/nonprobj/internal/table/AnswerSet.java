package org.nonprobj.internal.table;

import java.util.List;

/**
 * Columns that a file declares to be one question with several answers.
 *
 * @param name without SPSS's dollar sign
 * @param title empty without one
 * @param columns in the set's order
 * @param counted the code that means ticked, spelled as in {@link ColumnNotes#valueLabels}; empty
 *     if each column holds one of the answers given
 */
public record AnswerSet(String name, String title, List<String> columns, String counted) {}
