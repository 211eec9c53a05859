package org.nonprobj.internal.csv;

import java.util.List;

/** The cells of one of a file's first lines, which are numbered from 1. */
record FileLine(long number, List<String> cells) {
  String cell(int column) {
    return column < cells.size() ? cells.get(column) : "";
  }

  long filled() {
    return cells.stream().filter(cell -> !cell.isEmpty()).count();
  }

  long numbers() {
    return cells.stream().filter(Numbers::isNumberOrCode).count();
  }
}
