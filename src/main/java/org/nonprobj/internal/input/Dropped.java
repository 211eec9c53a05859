package org.nonprobj.internal.input;

import static org.nonprobj.internal.options.Faults.badInput;

import java.io.Serializable;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.estimate.WhoWasAsked;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.options.Message;
import org.nonprobj.internal.options.Words;
import org.nonprobj.internal.table.Spelling;

/**
 * Counts the rows of the sample that a fit does not use. The counts of chunks add up.
 *
 * @param weightless the rows inside the subset whose base weight is zero
 * @param withMissing the rows that went for their missing values
 * @param withoutCovariate the rows inside the subset that lack a covariate
 * @param gaps by variable
 * @param answers by target
 * @param refused the place of the first incomplete row, under na.fail
 */
public record Dropped(
    long all,
    long outsideSubset,
    long weightless,
    long withMissing,
    long withoutCovariate,
    Map<String, Gaps> gaps,
    Map<String, SoleAnswer> answers,
    @Nullable String refused)
    implements Serializable {
  private static final double NOTABLE_SHARE = 0.1;
  private static final int LISTED = 12;

  /**
   * The rows that lack one variable.
   *
   * @param costly whether one of them could serve some estimate
   */
  public record Gaps(long rows, boolean costly) implements Serializable {}

  /** Adds a later chunk's counts. */
  public Dropped plus(Dropped other) {
    Map<String, Gaps> both = new LinkedHashMap<>(gaps);
    other.gaps.forEach(
        (name, more) ->
            both.merge(name, more, (a, b) -> new Gaps(a.rows + b.rows, a.costly || b.costly)));
    Map<String, SoleAnswer> seen = new LinkedHashMap<>(answers);
    other.answers.forEach((name, more) -> seen.merge(name, more, SoleAnswer::plus));
    return new Dropped(
        all + other.all,
        outsideSubset + other.outsideSubset,
        weightless + other.weightless,
        withMissing + other.withMissing,
        withoutCovariate + other.withoutCovariate,
        both,
        seen,
        refused != null ? refused : other.refused);
  }

  /** Returns the number of rows in use. */
  public long kept() {
    return all - outsideSubset - weightless - withMissing;
  }

  /** Returns the counts once each row in use has become two. */
  Dropped withRowsTwice() {
    return new Dropped(
        all + kept(),
        outsideSubset,
        weightless,
        withMissing,
        withoutCovariate,
        gaps,
        answers,
        refused);
  }

  /** Refuses an empty sample or variable, and warns of gaps that change what is estimated. */
  void review(Run run) {
    if (refused != null) {
      throw badInput(
          "Missing values are in %s rows, first in %s, and `na_action` is na.fail: %s. Fill them"
              + " in, or use na.omit or na.pass.",
          withMissing, refused, describe(gaps));
    }
    long inside = all - outsideSubset - weightless;
    if (inside == 0 && weightless > 0) {
      throw badInput(
          "`base_weights` is 0 in every row, which leaves the sample empty. Check the column.");
    }
    for (var gap : gaps.entrySet()) {
      if (inside > 0 && gap.getValue().rows == inside) {
        throw badInput(
            "'%s' is missing in every row, which leaves the sample empty. Fill it in, or leave it"
                + " out.",
            gap.getKey());
      }
    }
    if (kept() == 0) {
      throw badInput(
          "The non-probability sample is empty: of its %s rows, %s are outside `subset` and %s have"
              + " missing values%s",
          all,
          outsideSubset,
          withMissing,
          withMissing == 0
              ? Message.of(". Check `data` and `subset`.")
              : Message.of(
                  ": %s. If each row answered only some questions, use `na_action = na.pass`.",
                  describe(gaps)));
    }
    boolean many = withoutCovariate > NOTABLE_SHARE * inside;
    if (withMissing > 0 && (many || gaps.values().stream().anyMatch(Gaps::costly))) {
      run.warn(
          "rows_dropped",
          "%s of %s rows are left out of every estimate for a missing value: %s. To keep them, and"
              + " use each answer that they gave, set `na_action = na.pass`.",
          withMissing,
          inside,
          describe(gaps));
    } else if (withMissing > 0) {
      warnOfUnasked(inside, run);
    }
    warnOfTicks(run);
  }

  private void warnOfUnasked(long inside, Run run) {
    Map<String, Gaps> many = new LinkedHashMap<>(gaps);
    many.entrySet()
        .removeIf(
            gap ->
                !answers.containsKey(gap.getKey())
                    || gap.getValue().rows <= NOTABLE_SHARE * inside);
    if (!many.isEmpty()) {
      run.warn(
          "answers_stand_for_all",
          "Of %s rows, some have no answer (%s). The rest are taken to stand for them. "
              + WhoWasAsked.UNLESS_ASKED,
          inside,
          describe(many));
    }
  }

  private void warnOfTicks(Run run) {
    List<String> ticks =
        gaps.entrySet().stream()
            .filter(gap -> gap.getValue().rows > 0)
            .map(Map.Entry::getKey)
            .filter(name -> answers.containsKey(name) && answers.get(name).isTick())
            .toList();
    if (!ticks.isEmpty()) {
      run.warn(
          "ticked_or_blank",
          "Everyone who answered %s gave the same answer, and the blanks are left out, so a share"
              + " reads 100%. If a blank means 'not ticked', estimate I(!is.na(%s)).",
          ticks,
          Spelling.inFormula(ticks.get(0)));
    }
  }

  static String describe(Map<String, Gaps> gaps) {
    List<String> counts =
        gaps.entrySet().stream()
            .filter(entry -> entry.getValue().rows > 0)
            .sorted(Comparator.comparingLong(entry -> -entry.getValue().rows))
            .map(entry -> Words.quote(entry.getKey()) + " in " + entry.getValue().rows)
            .toList();
    return String.join(", ", counts.subList(0, Math.min(LISTED, counts.size())))
        + (counts.size() > LISTED ? " and " + (counts.size() - LISTED) + " more columns" : "");
  }
}
