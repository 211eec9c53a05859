package org.nonprobj.cli;

import static org.nonprobj.internal.options.Faults.badInput;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.nonprobj.BadInputException;
import org.nonprobj.internal.files.MissingFlag;
import org.nonprobj.internal.options.Option;
import org.nonprobj.internal.options.Words;
import org.nonprobj.internal.table.Spelling;

/** The flags that were given, by name and in order, read as the values they stand for. */
record Invocation(String program, String command, List<Map.Entry<String, String>> given) {
  private static final Pattern SAFE_IN_SHELL = Pattern.compile("[\\w./:,=+@%-]+");

  static String withTilde(String formula) {
    return formula.contains("~") ? formula : "~ " + formula;
  }

  /** Adds each of these flags that was not given. */
  Invocation withDefaults(Map<String, String> defaults) {
    List<Map.Entry<String, String>> all = new ArrayList<>(given);
    defaults.entrySet().stream().filter(flag -> !has(flag.getKey())).forEach(all::add);
    return new Invocation(program, command, all);
  }

  Set<String> names() {
    return given.stream().map(Map.Entry::getKey).collect(Collectors.toSet());
  }

  boolean has(String flag) {
    return !all(flag).isEmpty();
  }

  List<String> all(String flag) {
    return given.stream().filter(e -> e.getKey().equals(flag)).map(Map.Entry::getValue).toList();
  }

  Optional<String> text(String flag) {
    return all(flag).stream().findFirst();
  }

  String required(String flag, String what) {
    return text(flag).orElseThrow(() -> badInput("Give %s with --%s.", what, flag));
  }

  /** Returns the flag that sets a part of one file's dialect: its own, if that was given. */
  String forFile(String file, String part) {
    return has(file + "-" + part) ? file + "-" + part : part;
  }

  /**
   * Returns what means missing in a file. Its own flag replaces the spellings for all columns if it
   * has any, and adds to those for named columns.
   */
  List<String> missing(String file) {
    List<String> entries = new ArrayList<>(MissingFlag.entries(all(file + "-missing")));
    boolean replaces = !entries.stream().allMatch(MissingFlag::namesColumns);
    MissingFlag.entries(all("missing")).stream()
        .filter(entry -> !replaces || MissingFlag.namesColumns(entry))
        .forEach(entries::add);
    return entries;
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

  /** Returns a number that may be Inf. */
  Optional<Double> size(String flag) {
    boolean infinite = text(flag).orElse("").strip().matches("(?i)inf(inity)?");
    return infinite ? Optional.of(Double.POSITIVE_INFINITY) : number(flag);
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
    return text(flag).map(Invocation::withTilde);
  }

  List<Path> paths(String flag) {
    try {
      return all(flag).stream().map(Path::of).toList();
    } catch (InvalidPathException e) {
      throw refusal(flag, "a file name that this system allows and can spell", e.getInput());
    }
  }

  /** Refuses flags that would otherwise do nothing. */
  void refuseUnless(boolean condition, String needs, String... flags) {
    for (String flag : flags) {
      if (!condition && has(flag)) {
        throw badInput("--%s needs %s.", flag, needs);
      }
    }
  }

  /** Returns the arguments that give the same result again. */
  List<String> arguments(long seed) {
    List<String> words = new ArrayList<>(List.of(command));
    for (Map.Entry<String, String> flag : withDefaults(Map.of("seed", Long.toString(seed))).given) {
      words.addAll(List.of("--" + flag.getKey(), flag.getValue()));
    }
    return words;
  }

  /** Returns those arguments as a line for a POSIX shell or a job file. */
  String commandLine(long seed) {
    return arguments(seed).stream()
        .map(w -> SAFE_IN_SHELL.matcher(w).matches() ? w : Words.inShell(w))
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
    return badInput("--%s must be %s, not '%s'.", flag, rule, text);
  }
}
