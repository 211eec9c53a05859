package org.nonprobj.jri;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.nonprobj.Family;
import org.nonprobj.SdPrior;
import org.nonprobj.internal.matrix.MatrixBuilder;
import org.nonprobj.internal.matrix.ModelMatrix;
import org.nonprobj.internal.multilevel.Multilevel;
import org.nonprobj.internal.multilevel.MultilevelFit;
import org.nonprobj.internal.multilevel.Split;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.outcome.ExponentialFamily;
import org.nonprobj.internal.problem.Domains;

/** Random intercepts against {@code lmer}, {@code gam} and the plain-R oracle. */
class MultilevelTest {
  private static final String LMER =
      """
      lmer_with <- function(optimizer, ...) suppressMessages(lme4::lmer(y ~ x + (1 | a) + (1 | b) + (1 | c), long,
        control = lme4::lmerControl(optimizer = optimizer, calc.derivs = FALSE), ...))
      # The criterion is even in each SD, so zero is a root like any other.
      theta <- polish(lmer_with("bobyqa", devFunOnly = TRUE), lme4::getME(lmer_with("bobyqa"), "theta"), 0.01)
      peer <- lmer_with(NULL, start = list(theta = abs(theta)))
      """;

  // The sample d lacks a level of a and one of b, which the reference has.
  @BeforeAll
  static void defineData() {
    R.run(
        """
        # A search by a criterion's values finds half the digits, and the BLAS decides the rest.
        # Newton's steps to a root of the gradient, over differences of this width, find them all.
        polish <- function(criterion, at, width) {
          widths <- list(d = 0, eps = width, zero.tol = Inf)
          hessian <- numDeriv::hessian(criterion, at, method.args = widths)
          for (i in 1:20) {
            step <- solve(hessian, numDeriv::grad(criterion, at, method.args = widths)); at <- at - step
            if (max(abs(step)) < 1e-6 * width) return(at)
          }
          stop("no convergence")
        }
        # The oracle's own search is polished too.
        nlminb <- function(start, criterion, ...) list(par = polish(criterion, stats::nlminb(start, criterion, ...)$par, 0.2))
        source("test-fixtures/oracle/multilevel.R")
        draw_multilevel <- function(seed, family, sds) {
          set.seed(seed)
          rows <- function(n, lacking) data.frame(
            x = sample(-1:1, n, TRUE) / 2, a = sample(6 - lacking, n, TRUE), c = sample(4, n, TRUE),
            b = sample(16 - lacking, n, TRUE, seq_len(16 - lacking)), w = sample(3, n, TRUE))
          d <- rows(400, 1); ref <<- rows(200, 0)
          eta <- with(d, 0.3 + x + rnorm(6, 0, sds[1])[a] + rnorm(16, 0, sds[2])[b] + rnorm(4, 0, sds[3])[c])
          d$y <- switch(family, gaussian = rnorm(400, eta, 1.5), binomial = rbinom(400, 1, plogis(eta)),
                        poisson = rpois(400, exp(eta)))
          d <<- d; long <<- transform(d[rep(1:400, d$w), ], a = factor(a), b = factor(b), c = factor(c))
        }
        """);
  }

  private static void draw(int seed, Family family, String sds) {
    R.run("draw_multilevel(%d, '%s', c(%s))".formatted(seed, family, sds));
  }

  private static int[] codes(String column) {
    return Arrays.stream(R.numbers(column)).mapToInt(value -> (int) value - 1).toArray();
  }

  private static ModelMatrix fixed(String data) {
    double[] x = R.numbers(data + "$x");
    return new MatrixBuilder(x.length).intercept().numeric("x", x).build();
  }

  private static MultilevelFit fit(Family family, SdPrior prior) {
    List<Domains> terms =
        Stream.of("a", "b", "c")
            .map(
                name ->
                    new Domains(
                        name,
                        List.of(R.strings("seq_len(max(ref$" + name + "))")),
                        codes("d$" + name),
                        codes("ref$" + name)))
            .toList();
    return Multilevel.fit(
        "y",
        fixed("d"),
        fixed("ref"),
        terms,
        R.numbers("d$y"),
        R.numbers("d$w"),
        ExponentialFamily.of(family),
        prior,
        25,
        Run.serial(1));
  }

  private static void assertClose(double[] actual, String expected, double tolerance) {
    assertThat(actual).as(expected).containsExactly(R.numbers(expected), within(tolerance));
  }

  private static double[] betaVariances(MultilevelFit fit) {
    return new double[] {
      fit.betaVariance(new double[] {1, 0}), fit.betaVariance(new double[] {1, -2})
    };
  }

  private static void assertEqualsLmer(MultilevelFit fit) {
    R.run(LMER);
    R.run("variances <- unlist(lme4::VarCorr(peer))[c('a', 'b', 'c')]");
    assertClose(Arrays.stream(fit.sd()).map(sd -> sd * sd).toArray(), "variances", 1e-6);
    assertClose(fit.beta(), "lme4::fixef(peer)", 1e-6);
    assertClose(
        betaVariances(fit),
        "v <- as.matrix(vcov(peer)); c(v[1], v[1] - 4 * v[2] + 4 * v[4])",
        1e-6);
    assertClose(fit.effects(1), "c(lme4::ranef(peer)$b[[1]], 0)", 1e-6);
    assertClose(new double[] {fit.residualSd().orElseThrow()}, "sigma(peer)", 1e-6);
    assertClose(fit.referencePredictions(), "predict(peer, ref, allow.new.levels = TRUE)", 1e-6);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6})
  void equalsLmer(int seed) {
    draw(seed, Family.GAUSSIAN, seed % 2 == 0 ? "0.5, 0.7, 0.3" : "0.1, 0.05, 0");
    MultilevelFit fit = fit(Family.GAUSSIAN, SdPrior.NONE);
    assertEqualsLmer(fit);
    assertClose(fit.sd(), "sqrt(variances)", 1e-6);
  }

  @Test
  void equalsLmerAtAndNearZero() {
    draw(7, Family.GAUSSIAN, "0.5, 0.7, 0");
    R.run("flat <- d$y - fitted(lm(y ~ factor(a) + factor(b) + factor(c) + x, d, weights = w))");
    R.run("flat <- flat + d$a / 3 + sin(d$b) + d$x");
    double zero = 0;
    double positive = 1;
    // Closes in on the size of c's effects at which its SD leaves zero.
    for (int halving = 0; halving < 11; halving++) {
      double size = (zero + positive) / 2;
      R.run("d$y <- flat + d$c * " + size);
      if (fit(Family.GAUSSIAN, SdPrior.NONE).sd()[2] == 0) {
        zero = size;
      } else {
        positive = size;
      }
    }
    for (double size : new double[] {zero, positive}) {
      R.run("d$y <- flat + d$c * " + size + "; long$y <- rep(d$y, d$w)");
      MultilevelFit fit = fit(Family.GAUSSIAN, SdPrior.NONE);
      assertThat(fit.sd()[2]).isLessThan(0.02);
      assertThat(fit.sd()[2] == 0).isEqualTo(size == zero);
      assertEqualsLmer(fit);
      assertClose(new double[] {fit.sd()[2] * fit.sd()[2]}, "variances['c']", 1e-8);
    }
  }

  @ParameterizedTest
  @EnumSource(Family.class)
  void equalsGam(Family family) {
    for (int seed = 1; seed <= 2; seed++) {
      draw(seed, family, "0.5, 0.7, 0.4");
      R.run(
          """
          peer <- mgcv::gam(y ~ x + s(a, bs = "re") + s(b, bs = "re") + s(c, bs = "re"), %s, long,
            method = "REML", control = list(epsilon = 1e-12, newton = list(conv.tol = 1e-11)))
          """
              .formatted(family));
      MultilevelFit fit = fit(family, SdPrior.NONE);
      assertClose(fit.sd(), "sqrt(peer$sig2 / peer$sp)", 1e-6);
      assertClose(fit.beta(), "coef(peer)[1:2]", 1e-6);
      assertClose(fit.samplePredictions(), "fitted(peer)[cumsum(d$w)]", 1e-6);
      assertClose(Arrays.copyOf(fit.effectSds(0), 5), "sqrt(diag(peer$Vp))[3:7]", 1e-6);
      assertClose(Arrays.copyOf(fit.effectSds(1), 15), "sqrt(diag(peer$Vp))[8:22]", 1e-6);
      assertThat(fit.deviance() / R.number("deviance(peer)")).isCloseTo(1, within(1e-7));
    }
  }

  @ParameterizedTest
  @EnumSource(Family.class)
  void equalsTheOracleUnderTheGammaPrior(Family family) {
    draw(3, family, "0.5, 0.7, 0");
    R.run(
        """
        terms <- c("a", "b", "c")
        model <- fit_multilevel(cbind(1, d$x), d[terms], ref[terms], d$y, d$w, "%s")
        A <- cbind(1, ref$x, indicators(ref[terms], model$levels))
        in_groups <- cbind(outer(ref$b, 1:16, "=="), outer(ref$a, 1:6, "==")) * ref$w / 30
        g <- crossprod(A * model$family$mu.eta(drop(A %%*%% model$b)), in_groups)
        expected <- t(g) %%*%% model$covariance %%*%% g
        """
            .formatted(family));
    MultilevelFit fit = fit(family, SdPrior.GAMMA);
    assertClose(fit.sd(), "model$sd", 2e-5);
    assertClose(fit.referencePredictions(), "model$family$linkinv(A %*% model$b)", 2e-5);
    assertClose(
        IntStream.range(0, 3).mapToObj(fit::effectSds).flatMapToDouble(Arrays::stream).toArray(),
        "sqrt(diag(model$covariance))[-(1:2)]",
        2e-5);
    double[] shares = R.numbers("ref$w / 30");
    List<Split> splits =
        List.of(new Split(16, codes("ref$b"), shares), new Split(6, codes("ref$a"), shares));
    double tolerance = 5e-5 * R.number("max(expected)");
    assertClose(fit.covariance(splits).data, "expected", tolerance);
    assertClose(fit.variances(splits), "diag(expected)", tolerance);
  }
}
