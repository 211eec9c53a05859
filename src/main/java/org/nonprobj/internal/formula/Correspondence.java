package org.nonprobj.internal.formula;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.options.Message;
import org.nonprobj.internal.options.Words;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Column.Categorical;
import org.nonprobj.internal.table.ColumnNotes;
import org.nonprobj.internal.table.Frame;
import org.nonprobj.internal.table.Spelling;

/**
 * The one check that a variable means the same in the sample and in a survey, whatever its role. It
 * brings the survey's values into the sample's coding, and refuses or warns where they differ.
 */
record Correspondence(Frame sample, Frame survey) {
  /** How much of each sample must lie outside the other's groups for the coding to be in doubt. */
  private static final double ESTRANGED = 0.05;

  /** Returns the two frames with one type for each column that Java's own expressions read. */
  Correspondence aligned(Collection<Expr> variables) {
    Correspondence frames = this;
    List<Expr> inJava = variables.stream().filter(v -> !(v instanceof Expr.Foreign)).toList();
    for (String name : Formula.columns(inJava, sample)) {
      Column other = survey.stored(name);
      if (!(sample.stored(name) instanceof Column.Unclear
          || other instanceof Column.Unclear
          || other.isBlank())) {
        Column own = CommonTypes.widened(name, sample, survey);
        other = alike(name, own, CommonTypes.labelled(name, survey, sample));
        if (own instanceof Categorical text) {
          own = text.withLevels(other.asCategorical().levels(), text.ordered());
        }
        Frame typed = frames.sample.with(name, own).withNotes(Map.of(name, notes(name, own)));
        frames = new Correspondence(typed, frames.survey.with(name, other));
      }
    }
    variables.forEach(frames::refuseOneSpelling);
    return frames;
  }

  /** Returns the notes of a column of the sample, whose codes may have given way to labels. */
  private ColumnNotes notes(String name, Column aligned) {
    ColumnNotes own = sample.notes(name);
    if (!(sample.stored(name) instanceof Column.Numeric
        && aligned instanceof Categorical
        && CommonTypes.labelled(name, sample, survey) instanceof Categorical)) {
      return own;
    }
    Map<String, String> labels = (own.holdsCodes() ? own : survey.notes(name)).valueLabels();
    return new ColumnNotes(own.title(), labels, false, own.unit(), own.warnings());
  }

  /**
   * Checks a model's variable that was evaluated in both, and returns the survey's values. The
   * sample needs the survey's levels.
   *
   * @param selection whether the survey needs the sample's levels too
   */
  Column covariate(Expr variable, Column own, Column given, boolean selection) {
    if (given.isBlank()) {
      throw badInput(
          "'%s' is missing in every row of %s. Fill it in, or leave it out.",
          variable.text(), survey.description());
    }
    Column other = alike(variable.label(), own, given);
    if (own instanceof Categorical || own instanceof Column.Logical) {
      checkFactor(variable, own.asCategorical(), other.asCategorical(), selection);
    }
    return other;
  }

  /**
   * Does the same for a variable that groups the rows. Either may lack some of its levels.
   *
   * @param whole whether the sample has all its rows here, and not just one for each level
   */
  Column group(Expr variable, Column own, Column given, boolean whole, Run run) {
    Column other = given.isBlank() ? given : alike(variable.label(), own, given);
    checkGroups(variable.text(), own.asCategorical(), other.asCategorical(), whole, run);
    return other;
  }

  private Column alike(String name, Column own, Column other) {
    Column converted = CommonTypes.like(own, other);
    if (converted == null || !sample.notes(name).unit().equals(survey.notes(name).unit())) {
      throw badInput(
          "Column '%s' holds %s in %s but %s in %s. Code it the same way in both.",
          name,
          describe(own, sample.notes(name)),
          sample.description(),
          describe(other, survey.notes(name)),
          survey.description());
    }
    return converted;
  }

  private static String describe(Column column, ColumnNotes notes) {
    if (column instanceof Categorical text) {
      return "the categories " + Words.list(text.levels());
    }
    if (column instanceof Column.Matrix matrix) {
      return matrix.columns().length + " columns";
    }
    return column instanceof Column.Logical
        ? "TRUE and FALSE"
        : notes.unit().isEmpty() ? "numbers" : notes.unit();
  }

  /** The levels of a variable that occur in one of the two alone. */
  private record Apart(String name, List<String> onlySample, List<String> onlySurvey) {
    static Apart of(String name, Categorical own, Categorical other) {
      List<String> inSample = own.usedLevels();
      List<String> inSurvey = other.usedLevels();
      return new Apart(name, without(inSample, inSurvey), without(inSurvey, inSample));
    }

    private static List<String> without(List<String> levels, List<String> others) {
      Set<String> known = new HashSet<>(others);
      return levels.stream().filter(level -> !known.contains(level)).toList();
    }

    /** Returns the survey's spelling of each level that differs in case or spacing alone. */
    Map<String, String> nearMatches() {
      Map<String, String> byLetters = new HashMap<>();
      onlySample.forEach(level -> byLetters.put(Spelling.plain(level), level));
      Map<String, String> pairs = new LinkedHashMap<>();
      for (String level : onlySurvey) {
        String match = byLetters.get(Spelling.plain(level));
        if (match != null) {
          pairs.put(match, level);
        }
      }
      return pairs;
    }

    Message hint() {
      Map<String, String> near = nearMatches();
      if (!near.isEmpty()) {
        return Message.of(" The sample spells %s as %s.", near.values(), near.keySet());
      }
      return onlySample.isEmpty()
          ? Message.NONE
          : Message.of(" Only the sample has %s, so the two may be coded differently.", onlySample);
    }
  }

  private void checkFactor(Expr variable, Categorical own, Categorical other, boolean selection) {
    Apart apart = Apart.of(variable.text(), own, other);
    if (!apart.onlySurvey.isEmpty()) {
      throw badInput(
          "%s, so nobody can represent those units.%s Recode or merge the levels, as with ifelse()"
              + " and %in%, or restrict the survey to the part of the population that the sample"
              + " covers.",
          extra(variable.text(), apart.onlySurvey, survey, sample), apart.hint());
    }
    if (selection && !apart.onlySample.isEmpty()) {
      throw badInput(
          "%s, so the selection model has no finite solution. Merge the level with another, or drop"
              + " those rows with `subset`.",
          extra(variable.text(), apart.onlySample, sample, survey));
    }
    // A comparison with the sample's word for a level is false in every row of such a survey.
    if (other.usedLevels().size() == 1 && !apart.onlySample.isEmpty()) {
      for (Apart raw : textsOf(variable)) {
        if (!raw.onlySurvey.isEmpty()) {
          throw badInput(
              "%s, so '%s' is the same in all its rows.%s Code it the same way in both, or list"
                  + " both spellings with %in%.",
              extra(raw.name, raw.onlySurvey, survey, sample), variable.text(), raw.hint());
        }
      }
    }
  }

  private void checkGroups(
      String name, Categorical own, Categorical other, boolean whole, Run run) {
    Apart apart = Apart.of(name, own, other);
    refuseNearMatches(apart, (ours, theirs) -> true);
    if (apart.onlySample.isEmpty() || apart.onlySurvey.isEmpty()) {
      return;
    }
    double strangeSample = share(own, apart.onlySample);
    double strangeSurvey = share(other, apart.onlySurvey);
    // By chance, a sample misses about as much as the groups that it saw once hold (Good 1953).
    long once = whole ? Arrays.stream(counts(own)).filter(count -> count == 1).count() : 0;
    double chance = (double) once / own.size();
    if (strangeSurvey == 1 || Math.min(strangeSample, strangeSurvey - chance) >= ESTRANGED) {
      run.warn(
          "codes_differ",
          "'%s' has %s in the sample alone, and %s in %s alone. The latter are %s of its rows, and"
              + " learn nothing from the sample. If they are the same groups, code them the same"
              + " way in both.",
          name,
          apart.onlySample,
          apart.onlySurvey,
          survey.description(),
          Words.percent(strangeSurvey));
    }
  }

  private static int[] counts(Categorical column) {
    int[] counts = new int[column.levels().size()];
    Arrays.stream(column.codes()).filter(code -> code >= 0).forEach(code -> counts[code]++);
    return counts;
  }

  private static double share(Categorical column, List<String> levels) {
    return (double) Arrays.stream(counts(column.withLevels(levels, false))).sum()
        / Arrays.stream(counts(column)).sum();
  }

  // sex == "male" would be false for all the men of a survey that writes "Male".
  private void refuseOneSpelling(Expr variable) {
    Set<String> named = variable.strings().collect(Collectors.toSet());
    if (!named.isEmpty()) {
      for (Apart raw : textsOf(variable)) {
        refuseNearMatches(raw, (ours, theirs) -> named.contains(ours) != named.contains(theirs));
      }
    }
  }

  /** Compares the levels of each column of text that a variable reads. */
  private List<Apart> textsOf(Expr variable) {
    List<Apart> texts = new ArrayList<>();
    for (String name : Formula.columns(List.of(variable), sample)) {
      if (sample.stored(name) instanceof Categorical own
          && survey.stored(name) instanceof Categorical other
          && CommonTypes.like(own, other) instanceof Categorical alike) {
        texts.add(Apart.of(name, own, alike));
      }
    }
    return texts;
  }

  /** Refuses a pair of spellings, the sample's first, if it {@code matters} to the result. */
  private void refuseNearMatches(Apart apart, BiPredicate<String, String> matters) {
    for (Map.Entry<String, String> pair : apart.nearMatches().entrySet()) {
      if (matters.test(pair.getKey(), pair.getValue())) {
        throw badInput(
            "'%s' has the level '%s' in %s, which %s spells '%s'. Spell it the same way in both.",
            apart.name, pair.getValue(), survey.description(), sample.description(), pair.getKey());
      }
    }
  }

  private static Message extra(String name, List<String> levels, Frame having, Frame lacking) {
    return Message.of(
        "'%s' has the level%s %s in %s but not in %s",
        name, levels.size() == 1 ? "" : "s", levels, having.description(), lacking.description());
  }
}
