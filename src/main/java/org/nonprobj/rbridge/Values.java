package org.nonprobj.rbridge;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.options.Option;

/** A nested list of arrays: what crosses between R and Java. */
final class Values {
  /** Arrays and further lists. A list without any array is absent in R. */
  final Map<String, Object> elements = new LinkedHashMap<>();

  /** Returns the list under a name, which is empty if there is none. */
  Values at(String name) {
    return (Values) elements.computeIfAbsent(name, absent -> new Values());
  }

  /** Returns the elements of a list of lists. */
  List<Values> list(String name) {
    return at(name).elements.values().stream().map(Values.class::cast).toList();
  }

  /** Returns the elements of a list of numbers. */
  double[][] arrays(String name) {
    return at(name).elements.values().toArray(double[][]::new);
  }

  /** Adds a list to the end of this one, and returns it. */
  Values append() {
    return at(String.valueOf(elements.size() + 1));
  }

  boolean has(String name) {
    return isPresent(elements.get(name));
  }

  static boolean isPresent(@Nullable Object element) {
    return element instanceof Values list
        ? list.elements.values().stream().anyMatch(Values::isPresent)
        : element != null;
  }

  double[] doubles(String name) {
    return (double[]) get(name);
  }

  double @Nullable [] doublesOrNull(String name) {
    return has(name) ? doubles(name) : null;
  }

  int[] ints(String name) {
    return (int[]) get(name);
  }

  /** Turns R's positions into Java's, in place. NA, the least integer, becomes -1. */
  int[] positions(String name) {
    int[] positions = ints(name);
    for (int i = 0; i < positions.length; i++) {
      positions[i] = Math.max(positions[i], 0) - 1;
    }
    return positions;
  }

  /** Returns texts; none if they are absent. */
  List<String> strings(String name) {
    return has(name) ? List.of((String[]) get(name)) : List.of();
  }

  double number(String name) {
    return doubles(name)[0];
  }

  boolean flag(String name) {
    return has(name) && ints(name)[0] != 0;
  }

  /** Returns a text; an empty one if it is absent. */
  String text(String name) {
    return has(name) ? strings(name).get(0) : "";
  }

  /** Returns the constant that R spells this way. */
  <T> T choice(String name, T[] choices) {
    return Option.choice(name, List.of(choices), "").parse(text(name));
  }

  private Object get(String name) {
    return Objects.requireNonNull(elements.get(name), name);
  }

  Values put(String name, double @Nullable ... values) {
    return store(name, values);
  }

  Values put(String name, int @Nullable ... values) {
    return store(name, values);
  }

  Values put(String name, String... values) {
    return store(name, values);
  }

  Values put(String name, Collection<String> values) {
    return store(name, values.toArray(String[]::new));
  }

  Values put(String name, boolean value) {
    return put(name, value ? 1 : 0);
  }

  /** Adds a list of arrays. */
  Values putArrays(String name, List<double[]> arrays) {
    arrays.forEach(array -> at(name).put(String.valueOf(at(name).elements.size() + 1), array));
    return this;
  }

  /** Starts a data frame with a row for each of some things. */
  <T> DataFrame<T> frame(String name, List<T> rows) {
    return new DataFrame<>(rows, at(name));
  }

  Values store(String name, @Nullable Object element) {
    if (element != null) {
      elements.put(name, element);
    }
    return this;
  }

  /** Adds columns to a data frame. Null is NA. */
  record DataFrame<T>(List<T> rows, Values columns) {
    DataFrame<T> numbers(String name, ToDoubleFunction<T> field) {
      columns.put(name, rows.stream().mapToDouble(field).toArray());
      return this;
    }

    DataFrame<T> counts(String name, ToDoubleFunction<T> field) {
      columns.put(name, rows.stream().mapToInt(row -> (int) field.applyAsDouble(row)).toArray());
      return this;
    }

    DataFrame<T> texts(String name, Function<T, @Nullable String> field) {
      columns.put(name, rows.stream().map(field).toArray(String[]::new));
      return this;
    }
  }
}
