package org.nonprobj.rbridge;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.options.Option;

/** Arrays by path, such as {@code design/weights}: what crosses between R and Java. */
final class Values {
  private final Map<String, Object> arrays;
  private final String prefix;

  Values() {
    this(new LinkedHashMap<>(), "");
  }

  private Values(Map<String, Object> arrays, String prefix) {
    this.arrays = arrays;
    this.prefix = prefix;
  }

  /** Returns a view of the paths below a name. */
  Values at(String name) {
    return new Values(arrays, prefix + name + "/");
  }

  /** Returns the view of a list's element, counted from 0 here and from 1 in R. */
  Values at(String name, int index) {
    return at(name + "/" + (index + 1));
  }

  /** Returns the views of a list's elements. */
  List<Values> list(String name) {
    return IntStream.range(0, at(name).names().size()).mapToObj(i -> at(name, i)).toList();
  }

  /** Returns the names one level down. */
  List<String> names() {
    return arrays.keySet().stream()
        .filter(path -> path.startsWith(prefix))
        .map(path -> path.substring(prefix.length()).split("/", 2)[0])
        .distinct()
        .toList();
  }

  boolean has(String name) {
    return arrays.containsKey(prefix + name);
  }

  /** Returns the arrays of this view. */
  Map<String, Object> byPath() {
    Map<String, Object> below = new LinkedHashMap<>();
    arrays.forEach(
        (path, array) -> {
          if (path.startsWith(prefix)) {
            below.put(path.substring(prefix.length()), array);
          }
        });
    return below;
  }

  void putAll(Values other) {
    other.byPath().forEach(this::store);
  }

  /** Lets go of an array that has been copied. */
  void remove(String name) {
    arrays.remove(prefix + name);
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

  String[] strings(String name) {
    return (String[]) get(name);
  }

  double number(String name) {
    return doubles(name)[0];
  }

  boolean flag(String name) {
    return has(name) && ints(name)[0] != 0;
  }

  String text(String name) {
    return strings(name)[0];
  }

  /** Returns the constant that R spells this way. */
  <T> T choice(String name, T[] choices) {
    return Option.choice(name, List.of(choices), "").parse(text(name));
  }

  private Object get(String name) {
    return Objects.requireNonNull(arrays.get(prefix + name), prefix + name);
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

  Values store(String name, @Nullable Object array) {
    if (array != null) {
      arrays.put(prefix + name, array);
    }
    return this;
  }
}
