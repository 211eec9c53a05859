package org.nonprobj.internal.options;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.BadInputException;

/**
 * One named option: its default, how text becomes a value, and which values are allowed.
 *
 * @param fallback null for an option that may be absent
 * @param reader null for an option whose value is an object, which no text gives
 * @param rule the allowed values in words, to follow "must be"
 */
public record Option<T>(
    String name,
    @Nullable T fallback,
    @Nullable Function<String, T> reader,
    Predicate<T> allowed,
    String rule,
    String help) {
  private static final String SAME_ANSWER =
      "accepted for nonprobsvy scripts; one exact solver serves every choice";

  /** An object, such as a formula or a table. */
  public static <T> Option<T> object(String name, @Nullable T fallback) {
    return new Option<>(name, fallback, null, value -> true, "", "");
  }

  /** A whole number from {@code least} to {@code most}. */
  public static Option<Integer> whole(String name, int fallback, int least, int most, String help) {
    String rule =
        "a whole number from " + least + (most == Integer.MAX_VALUE ? " up" : " to " + most);
    return new Option<>(
        name, fallback, Option::readWhole, v -> v >= least && v <= most, rule, help);
  }

  /** A number strictly between two bounds. */
  public static Option<Double> between(
      String name, double fallback, int above, double below, String help) {
    String rule =
        "a number above " + above + (Double.isFinite(below) ? " and below " + (int) below : "");
    return new Option<>(name, fallback, Double::valueOf, v -> v > above && v < below, rule, help);
  }

  /** A number in [0, 1). */
  public static Option<Double> fraction(String name, double fallback, String help) {
    return new Option<>(
        name, fallback, Double::valueOf, v -> v >= 0 && v < 1, "at least 0 and below 1", help);
  }

  /** TRUE or FALSE. */
  public static Option<Boolean> flag(String name, boolean fallback, String help) {
    return new Option<>(name, fallback, Option::readFlag, v -> true, "TRUE or FALSE", help);
  }

  /** A flag of nonprobsvy that only FALSE satisfies. */
  public static Option<Boolean> unsupported(String name, String reason) {
    return new Option<>(name, false, Option::readFlag, v -> !v, "FALSE", "unsupported: " + reason);
  }

  /** One of the choices, spelled as its {@code toString}; the first is the default. */
  public static <T> Option<T> choice(String name, List<T> choices, String help) {
    String rule =
        "one of " + choices.stream().map(String::valueOf).collect(Collectors.joining(", "));
    return new Option<>(
        name, choices.get(0), text -> readChoice(choices, text), v -> true, rule, help);
  }

  /** A choice among R's solvers, which is validated and changes nothing. */
  public static Option<String> solver(String name, String... choices) {
    return choice(name, List.of(choices), SAME_ANSWER);
  }

  /** The error that R's approximate search may make, which is validated and changes nothing. */
  public static Option<Double> solverTolerance(String name) {
    return new Option<>(name, 0.0, Double::valueOf, v -> v >= 0, "zero or more", SAME_ANSWER);
  }

  /** Numbers of zero or more, separated by commas. The text -1 stands for none. */
  public static Option<List<Double>> grid(String name, String help) {
    Predicate<List<Double>> allowed = upTo(10_000, v -> v >= 0 && Double.isFinite(v));
    String rule = "-1 or up to 10000 numbers of zero or more";
    return new Option<>(name, List.of(), Option::readGrid, allowed, rule, help);
  }

  /** Numbers between 0 and 1, separated by commas; none by default. */
  public static Option<List<Double>> probabilities(String name, String help) {
    Predicate<List<Double>> allowed = upTo(100, v -> v > 0 && v < 1);
    String rule = "-1 for none, or up to 100 numbers between 0 and 1";
    return new Option<>(name, List.of(), Option::readGrid, allowed, rule, help);
  }

  private static Predicate<List<Double>> upTo(int most, Predicate<Double> each) {
    return values -> values.size() <= most && values.stream().allMatch(each);
  }

  /** Two numbers on either side of 1. */
  public static Option<List<Double>> bounds(String name, String help) {
    return new Option<>(
        name,
        List.of(0.0, Double.POSITIVE_INFINITY),
        Option::readGrid,
        v -> v.size() == 2 && v.get(0) >= 0 && v.get(0) < 1 && v.get(1) > 1,
        "two numbers such as 0.2,5: one from 0 to below 1, and one above 1",
        help);
  }

  /** Any text; empty by default. */
  public static Option<String> text(String name, String help) {
    return new Option<>(name, "", text -> text, text -> true, "text", help);
  }

  /** Says whether the option is accepted only so that scripts for nonprobsvy run. */
  public static boolean changesNothing(String description) {
    return description.startsWith(SAME_ANSWER) || description.startsWith("unsupported");
  }

  /** Returns the same option with another default. */
  public Option<T> withFallback(T other) {
    return new Option<>(name, other, reader, allowed, rule, help);
  }

  /** Reads a value from text, and checks it. */
  public T parse(String text) {
    T value;
    try {
      value = Objects.requireNonNull(reader, name).apply(text.strip());
    } catch (IllegalArgumentException e) {
      throw refusal(text);
    }
    if (!allowed.test(value)) {
      throw refusal(text);
    }
    return value;
  }

  /** Writes a value as text, which {@link #parse} reads back exactly unless it is an object. */
  String format(Object value) {
    if (value instanceof List<?> list) {
      Stream<String> texts = list.stream().map(String::valueOf);
      return reader == null
          ? texts.collect(Collectors.joining("; "))
          : list.isEmpty() ? "-1" : texts.collect(Collectors.joining(","));
    }
    if (value instanceof double[] numbers) {
      return Arrays.toString(numbers);
    }
    return value instanceof Boolean ? value.toString().toUpperCase(Locale.ROOT) : value.toString();
  }

  private BadInputException refusal(String text) {
    return badInput(
        "`%s` must be %s, not '%s'%s", name, rule, text, help.isEmpty() ? "." : " (" + help + ").");
  }

  private static int readWhole(String text) {
    double value = Double.parseDouble(text);
    if (value != (int) value) {
      throw new IllegalArgumentException(text);
    }
    return (int) value;
  }

  private static boolean readFlag(String text) {
    return readChoice(List.of(true, false), text);
  }

  private static <T> T readChoice(List<T> choices, String text) {
    for (T choice : choices) {
      if (String.valueOf(choice).equalsIgnoreCase(text)) {
        return choice;
      }
    }
    throw new IllegalArgumentException(text);
  }

  private static List<Double> readGrid(String text) {
    List<Double> values = new ArrayList<>();
    for (String part : text.split(",", -1)) {
      values.add(Double.valueOf(part.strip().equalsIgnoreCase("Inf") ? "Infinity" : part));
    }
    return values.equals(List.of(-1.0)) ? List.of() : List.copyOf(values);
  }
}
