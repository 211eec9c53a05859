package org.nonprobj.cli;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.nonprobj.internal.options.Words;

/** The arguments of a run and where each came from: the shell, or a line of a job file. */
final class GivenArguments {
  private static final Pattern FLAG = Pattern.compile("--\\p{L}[^=\\s]*");
  // Another system, such as a Windows that calls this one, may have mangled it.
  private static final Pattern LOOKS_MANGLED = Pattern.compile("\\?[\\p{L}?]");

  private final List<String> typed;
  private final String program;
  private final Platform platform;
  private final List<Word> words = new ArrayList<>();

  /**
   * One argument.
   *
   * @param place its file and line; empty when it was typed
   */
  record Word(String text, String place) {
    /** Returns what a message would call it: a flag's name, or a value in quotes. */
    String mention() {
      Matcher flag = FLAG.matcher(text);
      return flag.lookingAt() ? flag.group() : Words.quote(text);
    }
  }

  GivenArguments(List<String> typed, String program, Platform platform) {
    this.typed = typed;
    this.program = program;
    this.platform = platform;
  }

  /**
   * Replaces each {@code @file} by what the file holds, unless it is a flag's value.
   *
   * @param isSwitch takes the command and a flag, and says whether the flag needs no value
   */
  List<String> expand(BiPredicate<String, String> isSwitch) {
    String previous = "";
    for (String argument : typed) {
      if (argument.startsWith("@")
          && (!FLAG.matcher(previous).matches() || isSwitch.test(words.get(0).text(), previous))) {
        words.addAll(JobFile.read(argument.substring(1)));
      } else {
        words.add(new Word(argument, ""));
      }
      previous = argument;
    }
    return words.stream().map(Word::text).toList();
  }

  /**
   * Adds to an error the lines of job files that it is about, and any doubt about what was typed.
   */
  String explain(String error) {
    return error
        + places(error).map(places -> " See " + places + ".").orElse("")
        + mangled(each -> platform.mayHaveMangled(each) || LOOKS_MANGLED.matcher(each).find())
            .map(advice -> " " + advice)
            .orElse("");
  }

  /** Returns a warning for a run that succeeded, since a mangled value can match nothing unseen. */
  Optional<String> warning() {
    return mangled(platform::mayHaveMangled);
  }

  // A message starts with its subject, and may go on to suggest other flags and names.
  private Optional<String> places(String error) {
    return words.stream()
        .map(Word::mention)
        .distinct()
        .filter(mention -> position(mention, error) >= 0)
        .min(Comparator.comparingInt(mention -> position(mention, error)))
        .map(
            subject ->
                words.stream()
                    .filter(word -> !word.place().isEmpty() && word.mention().equals(subject))
                    .map(Word::place)
                    .distinct()
                    .collect(Collectors.joining(" and ")))
        .filter(places -> !places.isEmpty());
  }

  private static int position(String mention, String error) {
    Matcher found =
        Pattern.compile(Pattern.quote(mention) + "(?![\\w-])", Pattern.CASE_INSENSITIVE)
            .matcher(error);
    return found.find() ? found.start() : -1;
  }

  private Optional<String> mangled(Predicate<String> suspect) {
    String advice =
        "The shell's code page may have lost letters of %s. To keep them, put the flags in a UTF-8"
            + " file and run %s \"@job.txt\".";
    return typed.stream()
        .filter(suspect)
        .findFirst()
        .map(argument -> advice.formatted(Words.quote(argument), program));
  }
}
