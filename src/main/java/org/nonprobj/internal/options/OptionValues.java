package org.nonprobj.internal.options;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An immutable, checked value for each of a list of options. That list decides their defaults.
 *
 * @param given the values that differ from their defaults
 */
public record OptionValues(Map<String, Option<?>> options, Map<String, Object> given) {
  /** Returns each option at its default. */
  public static OptionValues defaults(List<Option<?>> list) {
    Map<String, Option<?>> options = new LinkedHashMap<>();
    list.forEach(option -> options.put(option.name(), option));
    return new OptionValues(options, Map.of());
  }

  /** Returns the value of an option that has one. */
  public <T> T get(Option<T> option) {
    return Objects.requireNonNull(find(option), option.name());
  }

  /** Returns the value of an option that may be absent. */
  @SuppressWarnings("unchecked") // Only a value of the option's own type is put under its name.
  public <T> @Nullable T find(Option<T> option) {
    return (T) given.getOrDefault(option.name(), fallback(option));
  }

  private @Nullable Object fallback(Option<?> option) {
    return options.getOrDefault(option.name(), option).fallback();
  }

  /** Returns a copy with one value changed. Going through text keeps one path of validation. */
  public <T> OptionValues with(Option<T> option, T value) {
    Objects.requireNonNull(value, option.name());
    return put(option, option.reader() == null ? value : option.parse(option.format(value)));
  }

  /** Returns a copy with one value read from text. */
  public OptionValues parse(String name, String text) {
    return put(named(name), named(name).parse(text));
  }

  /** Returns a copy in which an option has its default. */
  public OptionValues without(String name) {
    return put(named(name), null);
  }

  /** Returns the values of some of the options alone. */
  public OptionValues only(List<Option<?>> list) {
    OptionValues kept = defaults(list);
    Map<String, Object> values = new HashMap<>(given);
    values.keySet().retainAll(kept.options.keySet());
    return new OptionValues(kept.options, values);
  }

  private OptionValues put(Option<?> option, @Nullable Object value) {
    Map<String, Object> values = new HashMap<>(given);
    values.compute(
        option.name(), (name, old) -> Objects.equals(value, fallback(option)) ? null : value);
    return new OptionValues(options, values);
  }

  /** Returns the names of the options that differ from their defaults, in order. */
  public List<String> changed() {
    return options.keySet().stream().filter(given::containsKey).toList();
  }

  /**
   * Returns every value as text, in the options' order, but for objects that are absent or empty.
   */
  public Map<String, String> asMap() {
    Map<String, String> texts = new LinkedHashMap<>();
    for (Option<?> option : options.values()) {
      Object value = find(option);
      if (value != null && (option.reader() != null || !value.equals(List.of()))) {
        texts.put(option.name(), option.format(value));
      }
    }
    return Collections.unmodifiableMap(texts);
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
}
