package org.nonprobj.jri;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.nonprobj.ControlInf;
import org.nonprobj.Csv;
import org.nonprobj.Estimate;
import org.nonprobj.LonelyPsu;
import org.nonprobj.Nonprob;
import org.nonprobj.RepType;
import org.nonprobj.ReplicateWeights;
import org.nonprobj.SurveyDesign;
import org.nonprobj.Surveys;
import org.nonprobj.Table;
import org.nonprobj.VarMethod;
import org.nonprobj.internal.survey.Design;

/** Design variances against the survey package, on a seeded three-stage sample. */
class SurveyVarianceTest {
  private static final double SIZE = 1e6;
  // With y = x in the sample, the imputed mean is the survey's total of x over the known size.
  private static final Table EXACT =
      Table.builder().numeric("x", 1, 2, 4, 7, 8, 9).numeric("y", 1, 2, 4, 7, 8, 9).build();

  @TempDir Path folder;

  private SurveyDesign draw(int seed) {
    Path file = folder.resolve(seed + ".csv");
    R.set("file", new String[] {file.toString()});
    R.run(
        """
        suppressPackageStartupMessages(library(survey))
        options(survey.lonely.psu = 'fail'); set.seed(%d)
        psus <- data.frame(h = rep(1:5, 2 * sample(2:4, 5, TRUE)))
        psus$psu <- seq_len(nrow(psus)); psus$within <- ave(psus$psu, psus$h, FUN = seq_along)
        psus$n1 <- ave(psus$psu, psus$h, FUN = length)
        psus$N1 <- psus$n1 + c(0, 3, 7, 20, 400)[psus$h]
        psus$N2 <- sample(6:12, nrow(psus), TRUE); psus$level <- rnorm(nrow(psus))
        blocks <- psus[rep(psus$psu, sample(4:6, nrow(psus), TRUE)), ]
        blocks$block <- ave(blocks$psu, blocks$psu, FUN = seq_along); blocks$half <- blocks$block %%%% 2
        s <- blocks[rep(seq_len(nrow(blocks)), sample(2:3, nrow(blocks), TRUE)), ]
        s$unit <- seq_len(nrow(s)); s$N3 <- 5; s$f1 <- s$n1 / s$N1; s$all <- 900
        s$x <- round(1 + s$level + 3 * rnorm(nrow(s)), 4); s$w <- round(runif(nrow(s), 1, 9), 3)
        s$p <- round(1 / s$w, 3); s$z <- round(runif(nrow(s)), 3)
        s$alone <- ifelse(s$psu %%in%% c(1, 5), 10 + s$psu, s$h)
        s$N0 <- ifelse(s$alone > 10, 3, 12); s$first <- as.integer(s$block == 1)
        for (r in 1:12) s[[paste0('m', r)]] <- sample(c(0.5, 1, 1.5), nrow(s), TRUE)
        for (r in 1:12) s[[paste0('rep', r)]] <- s$w * s[[paste0('m', r)]]
        write.csv(s[order(s$psu, runif(nrow(s))), ], file, row.names = FALSE); s <- read.csv(file)
        """
            .formatted(seed));
    return SurveyDesign.of(Csv.read(file));
  }

  private static Estimate total(SurveyDesign design, ControlInf control) {
    return Nonprob.data(EXACT)
        .outcome("y ~ 0 + x")
        .svydesign(design)
        .popSize(SIZE)
        .controlInference(control)
        .seed(1)
        .fit()
        .estimate("y");
  }

  private static void agrees(SurveyDesign design, String inR) {
    agrees(design, ControlInf.defaults(), inR, 1e-8);
  }

  private static void agrees(SurveyDesign design, ControlInf control, String inR, double share) {
    double[] expected = R.numbers("t <- suppressWarnings(svytotal(~x, " + inR + ")); c(t, SE(t))");
    Estimate found = total(design, control);
    assertThat(found.mean() * SIZE).as(inR).isCloseTo(expected[0], withinPercentage(1e-7));
    assertThat(found.se() * SIZE).as(inR).isCloseTo(expected[1], withinPercentage(100 * share));
  }

  // Dense values, those of two small domains, and values far from zero.
  private static void covariesAs(SurveyDesign survey, String inR) {
    Design design = Surveys.design(survey);
    List<String> values = List.of("x", "x * (z > 0.9)", "psu == 9", "z + 1e4", "0 * x");
    List<double[]> t = values.stream().map(value -> R.numbers("with(s, " + value + ")")).toList();
    R.run("d <- suppressWarnings(" + inR + ")");
    double[] expected =
        R.numbers("vcov(svytotal(with(d$variables, cbind(" + String.join(", ", values) + ")), d))");
    double[][] found = design.covariance(t);
    int n = t.size();
    for (int a = 0; a < n; a++) {
      for (int b = 0; b < n; b++) {
        double size = Math.sqrt(expected[a * n + a] * expected[b * n + b]);
        assertThat(found[a][b]).as(inR).isCloseTo(expected[a * n + b], within(1e-9 * (size + 1)));
      }
      assertThat(design.variances(t)[a]).isEqualTo(found[a][a]);
    }
    assertThat(design.degreesOfFreedom()).as(inR).isEqualTo(R.number("degf(d)"));
  }

  @Test
  void covariancesAndDegreesOfFreedomEqualSurveys() {
    SurveyDesign s = draw(10).weights("w");
    Map<SurveyDesign, String> designs = new LinkedHashMap<>();
    designs.put(s, "svydesign(~1, weights = ~w, data = s)");
    designs.put(
        s.ids("psu", "block", "unit").strata("h").fpc("N1", "N2", "N3"),
        "svydesign(~psu + block + unit, strata = ~h, fpc = ~N1 + N2 + N3, weights = ~w, data = s)");
    designs.put(
        s.replicates(ReplicateWeights.matching(ReplicateWeights.Type.BRR, "^rep")),
        "svrepdesign(data = s, weights = ~w, repweights = '^rep', type = 'BRR')");
    designs.forEach(
        (design, inR) -> {
          covariesAs(design, inR);
          for (String rows : List.of("h > 1 & psu %% 3 < 2", "h > 2 & z > 0.97")) {
            covariesAs(design.subset(rows), "subset(" + inR + ", " + rows + ")");
          }
        });
    covariesAs(
        s.poisson(), "svydesign(~1, probs = 1 / s$w, pps = poisson_sampling(1 / s$w), data = s)");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void stagedDesignsEqualSvytotal(int seed) {
    SurveyDesign s = draw(seed);
    Map<SurveyDesign, String> designs = new LinkedHashMap<>();
    designs.put(s, "~1");
    designs.put(s.weights("w"), "~1, weights = ~w");
    designs.put(s.probs("p", "f1").ids("psu", "unit"), "~psu + unit, probs = ~p + f1");
    designs.put(s.weights("w").strata("h", "half"), "~1, weights = ~w, strata = ~h + half");
    designs.put(s.ids("psu").strata("h").fpc("N1"), "~psu, strata = ~h, fpc = ~N1");
    designs.put(
        s.ids("within").strata("h").nest().fpc("f1").weights("w"),
        "~within, strata = ~h, nest = TRUE, fpc = ~f1, weights = ~w");
    designs.put(
        s.ids("psu", "block", "unit").strata("h").fpc("N1", "N2", "N3"),
        "~psu + block + unit, strata = ~h, fpc = ~N1 + N2 + N3");
    designs.put(
        s.ids("psu", "block").strata("h", "half").fpc("N1", "N2").weights("w"),
        "~psu + block, strata = ~h + half, fpc = ~N1 + N2, weights = ~w");
    designs.forEach(
        (design, arguments) -> {
          String inR = "svydesign(" + arguments + ", data = s)";
          agrees(design, inR);
          agrees(design.subset("z > 0.8"), "subset(" + inR + ", z > 0.8)");
          agrees(
              design.subset("h > 2").subset("psu %% 3 > 0"),
              "subset(" + inR + ", h > 2 & psu %% 3 > 0)");
        });
  }

  @ParameterizedTest
  @EnumSource(names = "FAIL", mode = EnumSource.Mode.EXCLUDE)
  void lonelyRulesEqualSvytotal(LonelyPsu rule) {
    SurveyDesign design = draw(4).weights("w").ids("psu").strata("alone").lonelyPsu(rule);
    String inR = "svydesign(~psu, strata = ~alone, weights = ~w, data = s)";
    follow(rule);
    agrees(design, inR);
    agrees(design.subset("h != 4 & psu != 1"), "subset(" + inR + ", h != 4 & psu != 1)");
    agrees(
        design, replicated(RepType.JKN, 2), "as.svrepdesign(" + inR + ", 'JKn', mse = TRUE)", 1e-8);
    agrees(design, replicated(RepType.SUBBOOTSTRAP, 20_000), inR, 0.02);
    agrees(design, replicated(RepType.MRBBOOTSTRAP, 20_000), inR, 0.02);
  }

  @ParameterizedTest
  @EnumSource(names = {"ADJUST", "ADJUST_MEAN"})
  void adjustingRulesHoldAtEveryStageAndInSubsets(LonelyPsu rule) {
    SurveyDesign s = draw(3).weights("w").lonelyPsu(rule);
    SurveyDesign design = s.ids("psu", "block").strata("alone", "first").fpc("N0", "N2");
    String inR =
        "svydesign(~psu + block, strata = ~alone + first, fpc = ~N0 + N2, weights = ~w, data = s)";
    follow(rule);
    for (String rows :
        List.of("z >= 0", "z > 0.7", "psu != 1 & h != 4", "block < 3 & psu > 2", "psu == 5")) {
      agrees(design.subset(rows), "subset(" + inR + ", " + rows + ")");
    }
    agrees(
        design.subset("h < 3"),
        replicated(RepType.MRBBOOTSTRAP, 20_000),
        "subset(" + inR + ", h < 3)",
        0.02);
  }

  // A version of survey has one of the two adjusting rules. For the other, R's own recursion runs
  // on totals that are centred, or not, as that rule asks.
  private static void follow(LonelyPsu rule) {
    boolean adjusts = rule == LonelyPsu.ADJUST || rule == LonelyPsu.ADJUST_MEAN;
    R.run("options(survey.lonely.psu = '" + (adjusts ? LonelyPsu.ADJUST : rule) + "')");
    boolean centres = R.number("any(grepl('recentering', deparse(survey:::onestage)))") == 1;
    if (adjusts && centres != (rule == LonelyPsu.ADJUST_MEAN)) {
      R.run(
          """
          onestage <- survey:::onestage
          assignInNamespace('onestage', ns = 'survey', function(x, strata, clusters, nPSU, fpc, ...) {
            centre <- if (%s) sum(x) / sum(nPSU[!duplicated(strata)]) else 0
            alone <- which(nPSU == 1)
            totals <- rowsum(x[alone, ], strata[alone], reorder = FALSE)
            first <- alone[!duplicated(strata[alone])]
            left <- if (is.null(fpc)) 1 else 1 - 1 / fpc[first]
            onestage(x, strata, clusters, nPSU, fpc, 'remove', 1, NULL) + sum(left * (totals - centre)^2)
          })
          options(survey.use_rcpp = FALSE)
          """
              .formatted(centres ? "FALSE" : "TRUE"));
    }
  }

  @AfterEach
  void restoreSurvey() {
    R.run(
        """
        if (exists('onestage')) { assignInNamespace('onestage', onestage, 'survey'); rm(onestage) }
        options(survey.use_rcpp = TRUE, survey.lonely.psu = 'fail')
        """);
  }

  @Test
  void poissonEqualsSvytotalAndItsReplicatesAgree() {
    SurveyDesign design = draw(5).probs("p").poisson();
    String inR = "svydesign(~1, probs = ~p, pps = poisson_sampling(s$p), data = s)";
    agrees(design, inR);
    agrees(design, replicated(RepType.SUBBOOTSTRAP, 20_000), inR, 0.02);
  }

  @Test
  void replicateColumnsEqualSvytotal() {
    SurveyDesign s = draw(6).weights("w");
    Function<ReplicateWeights.Type, ReplicateWeights> of =
        type -> ReplicateWeights.matching(type, "^rep");
    Map<ReplicateWeights, String> kinds = new LinkedHashMap<>();
    for (ReplicateWeights.Type type : ReplicateWeights.Type.values()) {
      String name = "type = '" + type + "'";
      switch (type) {
        case FAY -> kinds.put(of.apply(type).withRho(0.5), name + ", rho = 0.5");
        case JKN ->
            kinds.put(
                of.apply(type).withRscales(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11),
                name + ", rscales = 0:11");
        case OTHER ->
            kinds.put(
                of.apply(type).withScale(0.3).withMse(true), name + ", scale = 0.3, mse = TRUE");
        case ACS -> {
          kinds.put(of.apply(type), name + ", mse = FALSE");
          kinds.put(of.apply(type).withMse(true), name + ", mse = TRUE");
        }
        default -> kinds.put(of.apply(type), name);
      }
    }
    kinds.forEach(
        (weights, arguments) -> {
          String inR =
              "svrepdesign(data = s, weights = ~w, repweights = '^rep', " + arguments + ")";
          agrees(s.replicates(weights), inR);
          agrees(s.replicates(weights).subset("z > 0.5"), "subset(" + inR + ", z > 0.5)");
        });
    agrees(
        s.replicates(
            ReplicateWeights.matching(ReplicateWeights.Type.BRR, "^m").withCombinedWeights(false)),
        "svrepdesign(data = s, weights = ~w, repweights = '^m', type = 'BRR', combined.weights ="
            + " FALSE)");
  }

  private static ControlInf replicated(RepType type, int count) {
    return ControlInf.defaults()
        .withVarMethod(VarMethod.BOOTSTRAP)
        .withRepType(type)
        .withNumBoot(count);
  }

  @ParameterizedTest
  @ValueSource(ints = {7, 8})
  void jackknifeAndHalfSamplesEqualSurveys(int seed) {
    SurveyDesign s = draw(seed).weights("w").ids("psu");
    String plain = "as.svrepdesign(svydesign(~psu, weights = ~w, fpc = ~all, data = s), '%s')";
    for (RepType type : List.of(RepType.JK1, RepType.AUTO)) {
      agrees(s.fpc("all"), replicated(type, 2), plain.formatted(type), 1e-8);
    }
    for (RepType type : List.of(RepType.JKN, RepType.AUTO, RepType.BRR, RepType.FAY)) {
      String inR =
          "as.svrepdesign(svydesign(~psu, strata = ~h, weights = ~w, fpc = ~N1, data = s), '%s', fay.rho = %s)"
              .formatted(type, type == RepType.FAY ? 0.3 : 0);
      SurveyDesign design = s.strata("h").fpc("N1");
      agrees(design, replicated(type, 2), inR, 1e-8);
      agrees(
          design.subset("psu %% 3 > 0"),
          replicated(type, 2),
          "subset(" + inR + ", psu %% 3 > 0)",
          1e-8);
    }
  }

  @Test
  void randomTypesAgreeInExpectation() {
    SurveyDesign s = draw(9).strata("h");
    SurveyDesign psus = s.weights("w").ids("psu");
    String plain = "svydesign(~psu, strata = ~h, weights = ~w, data = s)";
    String corrected = "svydesign(~psu, strata = ~h, weights = ~w, fpc = ~N1, data = s)";
    // A variance from 20,000 replicates gives the SE within 0.5%.
    agrees(psus, replicated(RepType.SUBBOOTSTRAP, 20_000), plain, 0.02);
    agrees(
        psus.subset("psu %% 2 > 0"),
        replicated(RepType.SUBBOOTSTRAP, 20_000),
        "subset(" + plain + ", psu %% 2 > 0)",
        0.02);
    // as.svrepdesign() would spend a minute on the rank of 4,000 replicates, which no SE needs.
    String canty =
        """
        local({
          d <- %s
          r <- bootweights(d$strata[, 1], d$cluster[, 1], fpc = d$fpc$popsize[, 1], replicates = 4000)
          parts <- c('repweights', 'scale', 'rscales')
          replace(as.svrepdesign(d, 'bootstrap', replicates = 2), parts, r[parts])
        })
        """;
    agrees(psus, replicated(RepType.BOOTSTRAP, 20_000), canty.formatted(plain), 0.04);
    agrees(psus.fpc("N1"), replicated(RepType.BOOTSTRAP, 20_000), canty.formatted(corrected), 0.04);
    String staged = "svydesign(~psu + block + unit, strata = ~h, fpc = ~N1 + N2 + N3, data = s)";
    SurveyDesign three = s.ids("psu", "block", "unit").fpc("N1", "N2", "N3");
    agrees(three, replicated(RepType.MRBBOOTSTRAP, 20_000), staged, 0.02);
    // Stratum 1 is a census of its PSUs, so all of its variance comes from the later stages.
    agrees(
        three.subset("h == 1"),
        replicated(RepType.MRBBOOTSTRAP, 20_000),
        "subset(" + staged + ", h == 1)",
        0.02);
  }
}
