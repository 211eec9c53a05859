package org.nonprobj.internal.screen;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.options.Message;
import org.nonprobj.internal.options.Words;
import org.nonprobj.internal.table.Spelling;

/** Warns, through the run, of raw columns whose numbers are not what they seem. NaN is missing. */
public record Screen(Run run) {
  private static final int MOST_CODES = 12;
  private static final int LONGEST_CODE = 80;
  private static final int LEAST_ANSWERS = 30;
  private static final double UNITS_APART = 10;

  /**
   * Looks for undeclared missing-value codes, and for codes or units that differ between samples.
   *
   * @param surveys the column in each survey that has it, by a name such as "the survey"
   */
  public void numbers(String name, double[] sample, Map<String, double[]> surveys) {
    Profile own = new Profile(sample);
    boolean clean = missingCodes(name, own, "the sample");
    for (Map.Entry<String, double[]> survey : surveys.entrySet()) {
      Profile other = new Profile(survey.getValue());
      if (missingCodes(name, other, survey.getKey()) && clean) {
        compare(name, own, other, survey.getKey());
      }
    }
  }

  /**
   * Refuses a label that has two codes in the sample and a survey; warns of a code with two labels.
   */
  public void labels(
      String name, Map<String, String> sample, Map<String, String> survey, String place) {
    Map<String, String> codes = new HashMap<>();
    survey.forEach((code, label) -> codes.put(letters(label), code));
    String relabelled = null;
    for (String code : sample.keySet()) {
      String label = sample.getOrDefault(code, "");
      if (letters(label).equals(letters(survey.getOrDefault(code, "")))) {
        continue;
      }
      if (codes.containsKey(letters(label))) {
        throw badInput(
            "The label '%s' of '%s' has the code %s in the sample but %s in %s. Recode one file to"
                + " match the other, read both as levels and name the labels, or in R match them by"
                + " their labels with haven::as_factor(%s).",
            label, name, code, codes.get(letters(label)), place, name);
      }
      relabelled = relabelled == null && survey.containsKey(code) ? code : relabelled;
    }
    if (relabelled != null) {
      run.warn(
          "codes_differ",
          "The code %s of '%s' is labelled '%s' in the sample but '%s' in %s. If they"
              + " differ in meaning, recode one file to match the other.",
          relabelled,
          name,
          sample.get(relabelled),
          survey.get(relabelled),
          place);
    }
  }

  /** Returns the advice to make some codes missing in one column alone. */
  public static Message declaring(String name, List<String> codes) {
    return Message.of(
        "declare it with %s when the file is read, or set it to NA", missingIn(name, codes));
  }

  /** Returns the option that does so. */
  public static Message missingIn(String name, List<String> codes) {
    String column = name.matches("[^,=`<>!\\d][^,=`<>!]*") ? name : Spelling.inFormula(name);
    String listed =
        codes.stream()
            .limit(MOST_CODES)
            .map(code -> code.length() > LONGEST_CODE ? "..." : code)
            .map(code -> code.contains(",") || code.contains("=") ? '"' + code + '"' : code)
            .collect(Collectors.joining(", "));
    return Message.of("`missing` %s", Words.inShell(Words.printable(column + " = " + listed)));
  }

  private static String letters(String label) {
    return label.toLowerCase(Locale.ROOT).replaceAll("[\\h\\p{P}]", "");
  }

  private boolean missingCodes(String name, Profile column, String place) {
    List<Long> codes = new MissingCodes(column).find();
    if (!codes.isEmpty()) {
      run.warn(
          "missing_code",
          "In %s, '%s' is %s, well apart from its other values, and this counts as an answer. If it"
              + " is a code for a missing value, %s.",
          place,
          name,
          codes.stream()
              .map(c -> c + " in " + column.count(c) + (column.count(c) > 1 ? " rows" : " row"))
              .collect(Collectors.joining(" and ")),
          declaring(name, codes.stream().map(String::valueOf).toList()));
    }
    return codes.isEmpty();
  }

  private void compare(String name, Profile sample, Profile survey, String place) {
    if (Math.min(sample.answers, survey.answers) < LEAST_ANSWERS) {
      return;
    }
    double onlySample = sample.shareOutside(survey);
    double onlySurvey = survey.shareOutside(sample);
    double means = sample.meanSize / survey.meanSize;
    double extremes = sample.greatestSize / survey.greatestSize;
    if (isCoded(sample)
        && isCoded(survey)
        && (Math.min(onlySample, onlySurvey) >= 0.05 || Math.max(onlySample, onlySurvey) >= 0.25)) {
      run.warn(
          "codes_differ",
          "'%s' has the values %s in the sample but %s in %s. Code it the same way in both.",
          name,
          sample.counts.keySet().toString(),
          survey.counts.keySet().toString(),
          place);
    } else if (Math.min(means, extremes) >= UNITS_APART
        || Math.max(means, extremes) <= 1 / UNITS_APART) {
      run.warn(
          "codes_differ",
          "'%s' is about %s times as large in %s as in %s. Give it in the same units in both.",
          name,
          Math.round(Math.max(means, 1 / means)),
          means > 1 ? "the sample" : place,
          means > 1 ? place : "the sample");
    }
  }

  private static boolean isCoded(Profile column) {
    return column.allCounted && column.counts.size() <= MOST_CODES;
  }
}
