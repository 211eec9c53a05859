package org.nonprobj.internal.csv;

import static org.nonprobj.internal.options.Faults.badInput;

import java.io.InputStream;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Frame;
import org.nonprobj.internal.table.Spelling;

/** Reads population totals or means: a column of names beside one of numbers, or a single row. */
public final class NamedNumbers {
  private NamedNumbers() {}

  /** Returns the numbers by name, in the file's order; {@code file} is for messages. */
  public static Map<String, Double> read(InputStream bytes, String file, ReadOptions settings) {
    // R's write.csv leaves the column of a vector's names unnamed.
    Frame frame = CsvReader.read(bytes, file, settings, "name", Parallelism.usual(), List.of());
    Map<String, Double> values = new LinkedHashMap<>();
    if (frame.rows() == 1
        && frame.names().stream().allMatch(n -> frame.stored(n) instanceof Column.Numeric)) {
      frame.names().forEach(name -> values.put(name, frame.numbers(name)[0]));
      return values;
    }
    List<String> columns = frame.names();
    String nameColumn = find(columns, "names?|terms?|columns?|variables?", columns.get(0));
    List<String> others = columns.stream().filter(column -> !column.equals(nameColumn)).toList();
    String valueColumn =
        others.size() == 1 ? others.get(0) : find(others, "totals?|means?|values?", "");
    if (valueColumn.isEmpty() || !Double.isNaN(Spelling.number(valueColumn))) {
      throw badInput(
          "%s needs a header such as name,total or name,mean, but its first row is %s.",
          file, columns);
    }
    Column.Categorical names = frame.categories(nameColumn);
    double[] numbers = frame.numbers(valueColumn);
    for (int i = 0; i < numbers.length; i++) {
      if (names.isMissing(i) || !Double.isFinite(numbers[i])) {
        throw badInput("A name or a finite number is missing in %s.", frame.place(i));
      }
      String name = names.levels().get(names.codes()[i]);
      if (values.put(name, numbers[i]) != null) {
        throw badInput("'%s' comes again in %s. Give each name once.", name, frame.place(i));
      }
    }
    return values;
  }

  private static String find(List<String> columns, String pattern, String otherwise) {
    List<String> found = columns.stream().filter(name -> name.matches("(?i)" + pattern)).toList();
    return found.size() == 1 ? found.get(0) : otherwise;
  }
}
