package org.nonprobj.internal.margins;

import java.util.regex.Pattern;

/** The words by which people head and label the parts of a table of margins. */
public enum Captions {
  /** Heads the column that names the variables. */
  VARIABLE("(variable|var|question|characteristic|demographic|dimension|margin)s?([ _.]?name)?"),
  /** Heads the levels of a variable that is named elsewhere. */
  LEVEL("levels?|category|categories|answers?|responses?|(value[ _.]?)?labels?|names?|classe?s?"),
  /** Heads the codes that stand beside labels. */
  CODE("(.*[ _.])?codes?"),
  /** Names a variable so often that it is not the caption of a column of names. */
  USUAL("(age|sex|gender|region|education|race|ethnicity)([ _.]?(group|band|range)s?)?"),
  /** Heads counts. */
  COUNT(
      "(.*\\P{L})?(n|counts?|freq|frequency|numbers?|quotas?|anzahl|effectifs?|liczba)(\\P{L}.*)?"),
  /** Heads amounts of any kind. */
  AMOUNT(
      COUNT.words.pattern()
          + "|\\W*%\\W*|(.*\\P{L})?(per[ _.]?cent(age)?s?|pct|shares?|prop(ortion)?s?"
          + "|amounts?|values?|totals?|pop(ulation)?|census|estimates?|targets?|benchmarks?"
          + "|weights?|prozent|anteil|procent|udział|pourcentage|porcentaje)(\\P{L}.*)?"),
  /** Heads numbers that say something else than how the population is spread. */
  ASIDE(
      "(.*\\P{L})?(sample|unweighted|achieved|completes|remaining|cumulative|difference|error|moe"
          + "|se|cv|lower|upper|code|id|order|year|source|notes?)(\\P{L}.*)?"),
  /** Heads a column that tells several populations apart, whose amounts must not be added. */
  EDITION("(ref[ _.])?(year|date)|time([ _.]period)?|period|wave|source|sample|geo(graphy)?"),
  /** Labels a sum. */
  TOTAL("(grand |sub-?)?totals?:?|sum:?|total population|all (ages|adults|persons|people)"),
  /** Labels a sum, or else a level. */
  WHOLE(
      TOTAL.words.pattern()
          + "|totals?\\b.*|.* total|all|all respondents|overall|both( sexes)?|persons|people"
          + "|gesamt|insgesamt|summe|ensemble|razem|ogółem|totaal|totale"),
  /** Starts a note. */
  NOTE("(data |foot)?(sources?|notes?|base|quelle|źródło)(\\P{L}.*)?|[*†©¹²³].*");

  private static final String UNSURE = "?";

  private final Pattern words;

  Captions(String words) {
    this.words =
        Pattern.compile(words, Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE | Pattern.DOTALL);
  }

  boolean fits(String text) {
    return words.matcher(text).matches();
  }

  /**
   * Marks a name that a table only suggests. It stands for the sample's column of that name, or
   * else for the one column that has its levels.
   */
  public static String unsure(String name) {
    return UNSURE + name.replace(':', ' ');
  }

  static boolean isUnsure(String name) {
    return name.startsWith(UNSURE);
  }

  /** Returns a name without that mark. */
  static String bare(String name) {
    return isUnsure(name) ? name.substring(UNSURE.length()) : name;
  }

  /** Returns a caption without a last colon or a unit, as in "Female (%)". */
  static String unitless(String caption) {
    return caption.replaceFirst("(?i)^%\\h*|,?\\h*(%|\\((%|n|count)\\))$|\\h+n$|:$", "");
  }
}
