package org.nonprobj.internal.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.nonprobj.internal.input.Reads.refused;
import static org.nonprobj.internal.input.Reads.row;
import static org.nonprobj.internal.input.Reads.table;
import static org.nonprobj.internal.input.Reads.warnings;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.nonprobj.Nonprob;
import org.nonprobj.Problems;
import org.nonprobj.Table;
import org.nonprobj.internal.access.Internals;
import org.nonprobj.internal.table.ColumnNotes;

/** How the levels of margins meet those of the sample. */
class MarginLevelsTest {
  private static final Table SAMPLE =
      table(
          "y,g,age,band,sex,score|1,A,18,18-29,F,1|0,A,29,18-29,M,2|1,B,30,30-64,F,3"
              + "|0,B,64,30-64,M,1|1,C,65,65+,F,2|1,A,80,65+,F,3");
  private static final String G = "g,A,70|g,B,20|g,C,6|g,D,4";
  private static final String AGE = "age,18-29,20|age,30-64,50|age,65-84,25|age,85+,5";
  private static final String CROSSED =
      "band:sex,18-29:F,10|band:sex,18-29:M,10|band:sex,30-64:F,25|band:sex,30-64:M,25"
          + "|band:sex,65+:F,18|band:sex,65+:M,12";

  private static Nonprob on(Table sample, String terms, String margins) {
    return Nonprob.data(sample)
        .outcome("y ~ " + terms)
        .popMargins(table("variable,level,share|" + margins));
  }

  private static void assertMeans(Nonprob request, String means) {
    assertThat(row(Problems.of(request).outcomes().get(0).reference(), 0))
        .containsExactly(
            Stream.of(("1 " + means).split(" ")).mapToDouble(Double::parseDouble).toArray(),
            within(1e-12));
  }

  /** Returns a sample whose column v has these labels for the codes from 1, as a file or R has. */
  private static Table labelled(boolean holdsCodes, String... labels) {
    List<String> values = holdsCodes ? List.of("1", "2", "3") : List.of(labels);
    Table plain = table("y,v|1,%s|0,%s|1,%s".formatted(values.toArray()));
    Map<String, String> codes = new HashMap<>();
    Stream.of(labels).forEach(label -> codes.put(String.valueOf(codes.size() + 1), label));
    Table typed = holdsCodes ? plain : plain.asFactor("v", values.subList(0, 3));
    return Internals.table(
        Internals.frame(typed)
            .withNotes(Map.of("v", new ColumnNotes("", codes, holdsCodes, "", List.of()))));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "18-29 30-64 65+; v,1,20|v,2,50|v,3,30",
        "18-29 30-64 65+; v,18–29,20|v,30 to 64 years,50|v,65 or older,30",
        "18-29 30-64 65+; v,18-29,20|v,30-44,20|v,45-64,30|v,65 and over,30",
        "18-29 30-64 65+; v,1 = 18 to 29,20|v,2 = 30 to 64,50|v,3 = 65 and up,30",
        "<30 30-64 >64; v,under 30,20|v,30-64,50|v,65+,30",
        "Low Mid High; v,3 = Low,20|v,2 = Mid,50|v,1 = High,30",
        "Low Mid High; v,1 = Niski,20|v,2 = Średni,50|v,3 = Wysoki,30",
        "0 1 2+; v,1,20|v,2,50|v,3,30",
        "0 1 2+; v,0,20|v,1,50|v,2 or more,30",
        "No Yes Unsure; v,1,20|v,2,50|v,3,30"
      })
  void codesLabelsAndBandsFindALabelledColumnsLevels(String labels, String margins) {
    for (boolean holdsCodes : List.of(false, true)) {
      assertMeans(on(labelled(holdsCodes, labels.split(" ", -1)), "v", margins), "0.5 0.3");
    }
  }

  @Test
  void aCodeWithItsLabelServesCodesAndQuantities() {
    assertMeans(
        on(SAMPLE, "score", "score,1 = Low,20|score,2 = Mid,50|score,3 = Top,30"), "0.5 0.3");
    assertMeans(on(SAMPLE, "age", "age,1 = 18-29,20|age,2 = 30-64,50|age,3 = 65+,30"), "0.5 0.3");
  }

  @Test
  void anOpenStartIsMatchedWithAWarning() {
    Nonprob open = on(SAMPLE, "band", "band,under 30,20|band,30-64,50|band,65+,30");
    assertMeans(open, "0.5 0.3");
    assertThat(warnings(open, "margin_matched")).singleElement().asString().contains("'under 30'");
    assertThat(warnings(on(SAMPLE, "band", "band,18–29,20|band,30-64,50|band,65+,30"), ".*"))
        .isEmpty();
    refused(on(SAMPLE, "band", "band,under 65,70|band,65+,30"), "'under 65'");
    Table twice = table("y,v|1,18-29|0,18 to 29|1,30+");
    refused(on(twice, "v", "v,18 – 29 years,50|v,30+,50"), "'18 – 29 years'");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '"',
      value = {
        "I(g == 'A');" + G + "; 0.7",
        "I(g != 'A');" + G + "; 0.3",
        "I(g %in% c('C', 'D'));" + G + "; 0.1",
        "ifelse(g %in% c('A', 'D'), 'AD', g);" + G + "; 0.2 0.06",
        "I(g == 'A') + I(g == 'B') + sex;" + G + "|sex,F,50|sex,M,50; 0.7 0.2 0.5",
        "I(age >= 65);" + AGE + "; 0.3",
        "cut(age, c(17, 29, 64, 120));" + AGE + "; 0.5 0.3",
        "I(score >= 3); score,1,10|score,2,20|score,3,30|score,4,40; 0.7",
        "I(score * 1); score,1,10|score,2,20|score,3,30|score,4,40; 3",
        "I(band == '18-29') * sex;" + CROSSED + "; 0.2 0.47 0.1"
      })
  void aLevelThatTheSampleLacksServesATermThatMergesIt(String terms, String margins, String means) {
    assertMeans(on(SAMPLE, terms, margins), means);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '"',
      value = {
        "g;" + G + "; 'D'",
        "factor(g);" + G + "; 'D'",
        "I(g == 'A') + I(g == 'B') + I(g == 'C');" + G + "; 'D'",
        "factor(g, c('A', 'B', 'C'));" + G + "; 'D'",
        "I(g == 'A'); g,A,70|g,b,20|g,C,10; Did you mean 'B'?",
        "I(g == 'A'); g,A,60|g,a,10|g,B,20|g,C,10; 'a'",
        "I(g == 'A'); g,A,700|g,B,200|g,C,100|g,All,900; 'All'",
        "I(band == '65+'); band,18-29,20|band,18-64,20|band,30-64,30|band,65+,30; '18-64'",
        "age;" + AGE + "; '85+'",
        "I(age >= 65 & age < 90);" + AGE + "; '85+'",
        "band * sex;" + CROSSED + "; '65+:M'"
      })
  void butNoTermThatKeepsItApartOrSplitsIt(String terms, String margins, String message) {
    refused(on(SAMPLE, terms, margins), message, "nobody in the sample");
  }

  @Test
  void aLabelThatNobodyChoseCanBeMerged() {
    for (String margins : List.of("v,1,40|v,2,30|v,3,20|v,4,10", "v,a,40|v,b,30|v,c,20|v,d,10")) {
      assertMeans(on(labelled(true, "a", "b", "c", "d"), "I(v >= 3)", margins), "0.3");
      assertMeans(on(labelled(false, "a", "b", "c", "d"), "I(v %in% c('c', 'd'))", margins), "0.3");
    }
  }

  @Test
  void countsThatAreLikeQuotasAreNamed() {
    Nonprob quotas = on(SAMPLE, "sex", "sex,F,4|sex,M,3");
    assertThat(warnings(quotas, "counts_like_quotas")).singleElement().asString().contains("Inf");
    assertThat(warnings(quotas.popSize(7), "counts_like_quotas")).isEmpty();
    assertThat(warnings(on(SAMPLE, "sex", "sex,F,400|sex,M,300"), ".*")).isEmpty();
    refused(on(SAMPLE, "sex", "sex,F,2|sex,M,3"), "below the sample's 6 rows", "`pop_size = Inf`");
  }
}
