package org.nonprobj.spark;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.nonprobj.internal.options.Message;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Frame;

/**
 * Rows of the sample that can travel. Text has the levels of the whole sample.
 *
 * @param names of all the dataset's columns, which a formula's dot stands for
 * @param numbers each row's position from 0 in the dataset
 * @param columns those that the fit reads
 */
record Chunk(List<String> names, int[] numbers, Map<String, Column> columns)
    implements Serializable {
  /** Returns some of a frame's columns. */
  static Chunk of(Frame rows, Collection<String> wanted) {
    Map<String, Column> columns = new LinkedHashMap<>();
    wanted.forEach(name -> columns.put(name, rows.stored(name)));
    int[] numbers = IntStream.range(0, rows.rows()).map(i -> rows.rowNumber(i) - 1).toArray();
    return new Chunk(rows.names(), numbers, columns);
  }

  /** Returns the rows as a selection from the whole dataset, so that errors give their numbers. */
  Frame frame() {
    Column elsewhere =
        new Column.Unclear(Integer.MAX_VALUE, Message.of("A column was not read."), null);
    Map<String, Column> all = new LinkedHashMap<>();
    names.forEach(name -> all.put(name, elsewhere));
    Frame frame = Frame.of(Integer.MAX_VALUE, all).describedAs("the sample").selectRows(numbers);
    for (Map.Entry<String, Column> column : columns.entrySet()) {
      frame = frame.with(column.getKey(), column.getValue());
    }
    return frame;
  }

  /** Returns these rows followed by later ones. */
  Chunk plus(Chunk later) {
    Map<String, Column> both = new LinkedHashMap<>(columns);
    both.replaceAll(
        (name, top) -> Column.stack(top, Objects.requireNonNull(later.columns.get(name))));
    return new Chunk(
        names,
        IntStream.concat(Arrays.stream(numbers), Arrays.stream(later.numbers)).toArray(),
        both);
  }
}
