package org.nonprobj.internal.formula;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;
import org.nonprobj.BadInputException;
import org.nonprobj.internal.options.Message;
import org.nonprobj.internal.options.Words;
import org.nonprobj.internal.table.Column.Categorical;
import org.nonprobj.internal.table.Frame;
import org.nonprobj.internal.table.Spelling;

/** Checks that the sample and a survey have the same levels, and spell them alike. */
record SharedLevels(Frame sample, Frame survey) {
  /** Checks a factor of a model. A selection model needs each level in both. */
  void check(Expr variable, Categorical own, Categorical other, boolean selection) {
    List<String> inSample = own.usedLevels();
    List<String> inSurvey = other.usedLevels();
    List<String> onlySample = without(inSample, inSurvey);
    List<String> onlySurvey = without(inSurvey, inSample);
    if (!onlySurvey.isEmpty()) {
      throw extra(
          variable.text(),
          onlySurvey,
          survey,
          sample,
          Message.of(
              "nobody can represent those units.%s Recode or merge the levels, as with ifelse() and"
                  + " %in%, or restrict the survey to the part of the population that the sample"
                  + " covers.",
              hint(onlySample, onlySurvey)));
    }
    if (selection && !onlySample.isEmpty()) {
      throw extra(
          variable.text(),
          onlySample,
          sample,
          survey,
          Message.of(
              "the selection model has no finite solution. Merge the level with another, or drop"
                  + " those rows with `subset`."));
    }
    if (inSurvey.size() == 1 && inSample.size() > 1) {
      variable.columns().stream()
          .filter(sample::has)
          .forEach(name -> refuseOtherCodes(variable, name));
    }
  }

  // A comparison with the sample's word for a level is false in every row of such a survey.
  private void refuseOtherCodes(Expr variable, String name) {
    if (sample.stored(name) instanceof Categorical own
        && survey.stored(name) instanceof Categorical other) {
      List<String> onlySurvey = without(other.usedLevels(), own.usedLevels());
      if (!onlySurvey.isEmpty()) {
        throw extra(
            name,
            onlySurvey,
            survey,
            sample,
            Message.of(
                "'%s' is the same in all its rows.%s Code it the same way in both, or list both"
                    + " spellings with %in%.",
                variable.text(), hint(without(own.usedLevels(), other.usedLevels()), onlySurvey)));
      }
    }
  }

  /**
   * Refuses levels that differ only in case or spacing between the two.
   *
   * @param matters says whether a pair, the sample's spelling first, would change the result
   */
  void refuseNearMatches(
      String name, Categorical own, Categorical other, BiPredicate<String, String> matters) {
    List<String> inSample = own.usedLevels();
    List<String> inSurvey = other.usedLevels();
    nearMatches(without(inSample, inSurvey), without(inSurvey, inSample))
        .forEach(
            (ours, theirs) -> {
              if (matters.test(ours, theirs)) {
                throw badInput(
                    "'%s' has the level '%s' in %s, which %s spells '%s'. Spell it the same way in"
                        + " both.",
                    name, theirs, survey.description(), sample.description(), ours);
              }
            });
  }

  private String hint(List<String> onlySample, List<String> onlySurvey) {
    Map<String, String> near = nearMatches(onlySample, onlySurvey);
    if (!near.isEmpty()) {
      return " The sample spells %s as %s."
          .formatted(Words.list(near.values()), Words.list(near.keySet()));
    }
    return onlySample.isEmpty()
        ? ""
        : " Only the sample has "
            + Words.list(onlySample)
            + ", so the two may be coded differently.";
  }

  private static Map<String, String> nearMatches(List<String> ours, List<String> theirs) {
    Map<String, String> byLetters = new HashMap<>();
    ours.forEach(level -> byLetters.put(Spelling.plain(level), level));
    Map<String, String> pairs = new LinkedHashMap<>();
    for (String level : theirs) {
      String match = byLetters.get(Spelling.plain(level));
      if (match != null) {
        pairs.put(match, level);
      }
    }
    return pairs;
  }

  private static List<String> without(List<String> levels, List<String> others) {
    Set<String> known = new HashSet<>(others);
    return levels.stream().filter(level -> !known.contains(level)).toList();
  }

  private static BadInputException extra(
      String name, List<String> extra, Frame having, Frame lacking, Message consequence) {
    return badInput(
        "'%s' has the %s %s in %s but not in %s, so %s",
        name,
        extra.size() == 1 ? "level" : "levels",
        extra,
        having.description(),
        lacking.description(),
        consequence);
  }
}
