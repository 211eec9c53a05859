package org.nonprobj.cli;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/**
 * One flag of a command.
 *
 * @param name the name without dashes
 * @param value what the value is, for help; empty for a switch
 * @param help the description; empty hides the flag
 * @param repeats whether it may be given more than once
 */
record Flag(String name, String value, String help, boolean repeats, List<String> aliases) {
  /** Flags under one heading of the help. */
  record Section(String heading, List<Flag> flags) {
    Section(String heading, Flag... flags) {
      this(heading, List.of(flags));
    }
  }

  static Flag of(String name, String value, String help) {
    return new Flag(name, value, help, false, List.of());
  }

  static Flag repeated(String name, String value, String help) {
    return of(name, value, help).repeatable();
  }

  static Flag onOff(String name, String help) {
    return of(name, "", help);
  }

  static Flag choice(String name, Object[] choices, String help) {
    String listed = Arrays.stream(choices).map(String::valueOf).collect(Collectors.joining(", "));
    return of(name, "NAME", help + ": " + listed + ".");
  }

  /** Returns the flag's name for an option as R spells it. */
  static String nameOf(String option) {
    return option.replace('_', '-').toLowerCase(Locale.ROOT);
  }

  Flag repeatable() {
    return new Flag(name, value, help, true, aliases);
  }

  Flag alias(String... others) {
    return new Flag(name, value, help, repeats, List.of(others));
  }

  Flag withHelp(String other) {
    return new Flag(name, value, other, repeats, aliases);
  }

  Flag hiddenAs(String other) {
    return new Flag(other, value, "", repeats, List.of());
  }

  boolean isSwitch() {
    return value.isEmpty();
  }
}
