package org.nonprobj.internal.options;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** An immutable, checked value for each of a list of options. */
public final class OptionValues {
  private final Map<String, Option<?>> options;
  private final Map<String, Object> values;

  private OptionValues(Map<String, Option<?>> options, Map<String, Object> values) {
    this.options = options;
    this.values = values;
  }

  /** Returns each option at its default. */
  public static OptionValues defaults(List<Option<?>> list) {
    Map<String, Option<?>> options = new LinkedHashMap<>();
    Map<String, Object> values = new LinkedHashMap<>();
    for (Option<?> option : list) {
      options.put(option.name(), option);
      values.put(option.name(), option.fallback());
    }
    return new OptionValues(options, values);
  }

  /** Returns the option's value. */
  @SuppressWarnings("unchecked") // Only the option's own parser makes the value under its name.
  public <T> T get(Option<T> option) {
    return (T) Objects.requireNonNull(values.get(option.name()));
  }

  /** Returns a copy with one value changed. Going through text keeps one path of validation. */
  public <T> OptionValues with(Option<T> option, T value) {
    return parse(option.name(), Option.format(Objects.requireNonNull(value, option.name())));
  }

  /** Returns a copy with one value read from text. */
  public OptionValues parse(String name, String text) {
    Map<String, Object> changed = new LinkedHashMap<>(values);
    changed.put(name, named(name).parse(text));
    return new OptionValues(options, changed);
  }

  /** Returns every value as text, in the options' order. */
  public Map<String, String> asMap() {
    Map<String, String> text = new LinkedHashMap<>();
    values.forEach((name, value) -> text.put(name, Option.format(value)));
    return Collections.unmodifiableMap(text);
  }

  /** Returns the option's purpose and its allowed values. */
  public String describe(String name) {
    Option<?> option = named(name);
    return option.help() + " (" + option.rule() + ")";
  }

  private Option<?> named(String name) {
    Option<?> option = options.get(name);
    if (option == null) {
      throw badInput("There is no option '%s'.%s", name, Words.suggest(name, options.keySet()));
    }
    return option;
  }

  /** Returns the names whose text differs from their default's, in order, as a new set. */
  public static Set<String> changed(Map<String, String> given, Map<String, String> defaults) {
    Set<String> changed = new LinkedHashSet<>(given.keySet());
    changed.removeIf(name -> Objects.equals(given.get(name), defaults.get(name)));
    return changed;
  }
}
