package org.nonprobj.internal.plan;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.options.Message;
import org.nonprobj.internal.options.OptionValues;

/**
 * What a request comes to: its {@link Choice choices}, and the options that they read. Every other
 * option has its default here, so it cannot reach the engine.
 */
public final class Plan extends Choice.Asked {
  private static final Set<String> CONDITIONAL = readBy(EnumSet.allOf(Choice.class));

  private final List<String> unused;

  private Plan(OptionValues values, Set<Choice> choices, List<String> unused) {
    super(values, choices);
    this.unused = unused;
  }

  /**
   * Resolves a request.
   *
   * @param request the values of {@link Settings#ALL}, and perhaps of other options
   * @param facts whether each choice that describes the input holds; an absent one does not
   * @throws BadInputException when two choices do not go together
   */
  public static Plan of(OptionValues request, Map<Choice, Boolean> facts) {
    Set<Choice> choices = EnumSet.noneOf(Choice.class);
    facts.keySet().stream().filter(facts::get).forEach(choices::add);
    Choice.Asked asked = new Choice.Asked(request.only(ALL), choices);
    for (Choice choice : Choice.values()) {
      if (choice.rule.applies.test(asked)) {
        choices.add(choice);
      }
    }
    choices.forEach(choice -> check(choice, choices));

    Set<String> idle = new HashSet<>(CONDITIONAL);
    idle.removeAll(readBy(choices));
    List<String> unused = new ArrayList<>();
    OptionValues values = asked.values;
    for (String name : pick(values.changed(), "", idle, unused)) {
      values = values.without(name);
    }
    for (String name : pick(asked.selection().changed(), "selection.", idle, unused)) {
      values = values.with(SELECTION, values.get(SELECTION).without(name));
    }
    for (String name : pick(asked.outcome().changed(), "outcome.", idle, unused)) {
      values = values.with(OUTCOME, values.get(OUTCOME).without(name));
    }
    for (String name : pick(asked.inference().changed(), "inference.", idle, unused)) {
      values = values.with(INFERENCE, values.get(INFERENCE).without(name));
    }
    return new Plan(values, choices, unused.stream().distinct().toList());
  }

  private static Set<String> readBy(Set<Choice> choices) {
    return choices.stream()
        .flatMap(choice -> choice.rule.options.stream())
        .collect(Collectors.toSet());
  }

  /** Returns those of some changed options that are idle, and adds them to the unused. */
  private static List<String> pick(
      List<String> changed, String prefix, Set<String> idle, List<String> unused) {
    List<String> found = changed.stream().filter(name -> idle.contains(prefix + name)).toList();
    unused.addAll(found);
    return found;
  }

  private static void check(Choice choice, Set<Choice> choices) {
    Choice.Rule own = choice.rule;
    for (Choice other : own.lacking.keySet().stream().filter(choices::contains).toList()) {
      Stream<String> ways = Stream.of(other.rule.wayOut, own.wayOut).filter(way -> !way.isEmpty());
      Stream<String> sentences =
          Stream.of(
              other.rule.words + " cannot be combined with " + own.words + ".",
              own.lacking.get(other),
              ways.distinct().collect(Collectors.joining(", or ")) + ".");
      throw badInput(
          sentences
              .filter(text -> !text.isEmpty())
              .map(text -> Character.toUpperCase(text.charAt(0)) + text.substring(1))
              .collect(Collectors.joining(" ")));
    }
  }

  /** Warns of the options that were changed from their defaults but play no part. */
  public void warnOfUnused(Run run) {
    if (!unused.isEmpty()) {
      run.warn(
          "unused_options",
          "This estimator does not use %s. Remove what is not needed, or set the option that it"
              + " belongs to (`selection`, `outcome`, `est_method`, `method_outcome`, `var_method`"
              + " or `vars_selection`).",
          Message.ofOptions(unused));
    }
    if (has(Choice.SURVEY, Choice.KNOWN_VALUES) && !has(Choice.POOLED)) {
      run.warn(
          "unused_options",
          "Only raking combines `svydesign` with known totals or margins, so this estimate uses the"
              + " survey and, of those, the population size alone. Give one reference, or use"
              + " `est_method = \"raking\"`.");
    }
  }

  /** Says whether the weighting reports each iteration. */
  public boolean tracesWeighting() {
    return selection().trace() || selection().printLevel() > 0 || get(VERBOSE);
  }

  /** Returns "ipw", "mi" or "dr". */
  public String estimator() {
    return has(Choice.DOUBLY_ROBUST) ? "dr" : has(Choice.WEIGHTS) ? "ipw" : "mi";
  }
}
