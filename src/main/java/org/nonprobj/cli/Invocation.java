package org.nonprobj.cli;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.nonprobj.BadInputException;
import org.nonprobj.internal.options.Option;
import org.nonprobj.internal.options.Words;
import org.nonprobj.internal.table.Spelling;

/** The flags that were given, by name and in order, read as the values they stand for. */
record Invocation(String program, String command, Map<String, List<String>> given) {
  private static final Pattern SAFE_IN_SHELL = Pattern.compile("[\\w./:,=+@%-]+");

  Invocation(String command, Map<String, List<String>> given) {
    this("nonprobj", command, given);
  }

  boolean has(String flag) {
    return given.containsKey(flag);
  }

  List<String> all(String flag) {
    return given.getOrDefault(flag, List.of());
  }

  Optional<String> text(String flag) {
    return all(flag).stream().findFirst();
  }

  String required(String flag, String what) {
    return text(flag)
        .orElseThrow(() -> new BadInputException("Give " + what + " with --" + flag + "."));
  }

  boolean isOn(String flag, boolean fallback) {
    return text(flag).map(Option.flag(flag, fallback, "")::parse).orElse(fallback);
  }

  <T> Optional<T> choice(String flag, T[] choices) {
    return text(flag).map(Option.choice(flag, List.of(choices), "")::parse);
  }

  Optional<Double> number(String flag) {
    return text(flag).map(text -> number(flag, text));
  }

  Optional<double[]> numbers(String flag) {
    return text(flag).map(text -> list(flag).stream().mapToDouble(t -> number(flag, t)).toArray());
  }

  Optional<Long> whole(String flag) {
    try {
      return text(flag).map(Long::valueOf);
    } catch (NumberFormatException e) {
      throw refusal(flag, "a whole number", all(flag).get(0));
    }
  }

  /** Returns the values of a flag that repeats or separates them by commas. */
  List<String> list(String flag) {
    return all(flag).stream()
        .flatMap(text -> Arrays.stream(text.split(",", -1)))
        .map(String::strip)
        .toList();
  }

  /** Returns columns' names, which may also be written as R's {@code ~ a + b}, or {@code ~ 1}. */
  List<String> columns(String flag) {
    return list(flag).stream()
        .flatMap(
            text ->
                text.startsWith("~")
                    ? Arrays.stream(text.substring(1).replace("`", "").split("\\+", -1))
                    : Stream.of(text))
        .map(name -> Spelling.composed(name.strip()))
        .filter(name -> !(flag.equals("ids") && name.matches("[01]")))
        .toList();
  }

  Optional<String> column(String flag) {
    if (columns(flag).size() > 1) {
      throw refusal(flag, "one column", all(flag).get(0));
    }
    return columns(flag).stream().findFirst();
  }

  /** Returns a one-sided formula, whose tilde may be left out. */
  Optional<String> oneSided(String flag) {
    return text(flag).map(text -> text.contains("~") ? text : "~ " + text);
  }

  Optional<Path> path(String flag) {
    return paths(flag).stream().findFirst();
  }

  List<Path> paths(String flag) {
    try {
      return all(flag).stream().map(Path::of).toList();
    } catch (InvalidPathException e) {
      throw refusal(flag, "a file name that this locale can spell", e.getInput());
    }
  }

  /** Refuses flags that would otherwise do nothing. */
  void refuseUnless(boolean condition, String needs, List<String> flags) {
    for (String flag : flags) {
      if (!condition && has(flag)) {
        throw new BadInputException("--" + flag + " needs " + needs + ".");
      }
    }
  }

  /** Returns the arguments that give the same result again. */
  List<String> arguments(long seed) {
    Map<String, List<String>> flags = new LinkedHashMap<>(given);
    flags.put("seed", List.of(Long.toString(seed)));
    List<String> words = new ArrayList<>(List.of(command));
    flags.forEach((flag, values) -> values.forEach(v -> words.addAll(List.of("--" + flag, v))));
    return words;
  }

  /** Returns those arguments as a line for a POSIX shell. */
  String commandLine(long seed) {
    return arguments(seed).stream()
        .map(w -> SAFE_IN_SHELL.matcher(w).matches() ? w : "'" + w.replace("'", "'\\''") + "'")
        .collect(Collectors.joining(" ", program + " ", ""));
  }

  private static double number(String flag, String text) {
    double value = Spelling.number(text.strip());
    if (Double.isNaN(value)) {
      throw refusal(flag, "a number with a decimal point and no thousands marks", text);
    }
    return value;
  }

  static BadInputException refusal(String flag, String rule, String text) {
    return new BadInputException(
        "--" + flag + " must be " + rule + ", not " + Words.quote(text) + ".");
  }
}
