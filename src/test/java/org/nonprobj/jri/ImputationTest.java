package org.nonprobj.jri;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.nonprobj.ControlInf;
import org.nonprobj.ControlOut;
import org.nonprobj.Covariance;
import org.nonprobj.Csv;
import org.nonprobj.Estimate;
import org.nonprobj.Family;
import org.nonprobj.Mrpmm;
import org.nonprobj.MrpmmResult;
import org.nonprobj.NaAction;
import org.nonprobj.Nonprob;
import org.nonprobj.NonprobResult;
import org.nonprobj.OutcomeMethod;
import org.nonprobj.PmmKChoice;
import org.nonprobj.RepType;
import org.nonprobj.SurveyDesign;
import org.nonprobj.Ties;
import org.nonprobj.VarMethod;
import org.nonprobj.Warning;

/** Matching and loess against RANN, R's loess, the oracle and plain statements of the formulas. */
class ImputationTest {
  private static final ControlInf SANDWICH =
      ControlInf.defaults().withVarMethod(VarMethod.SANDWICH);

  @TempDir Path folder;
  private Nonprob base;
  private SurveyDesign design;

  private void draw(int seed) {
    R.set("folder", new String[] {folder.toString()});
    R.run(
        """
        source('test-fixtures/oracle/oracle.R'); options(survey.lonely.psu = 'fail'); set.seed(%d)
        rows <- function(n, shift) {
          d <- data.frame(matrix(rnorm(14 * n, shift), n), far = 1e4 + rexp(n), age = sample(18:24, n, TRUE),
                          g = sample(c('a', 'b', 'c'), n, TRUE), f = sample(c('u', 'v'), n, TRUE), w = runif(n, 1, 3))
          d$d <- 20 * d$w; d$y <- d$X1 + d$X2^2 + (d$g == 'a') + rnorm(n); d$b <- rbinom(n, 1, plogis(d$X1))
          d$count <- rpois(n, exp(0.4 * d$X1)); d$gaps <- ifelse(runif(n) < plogis(1 + d$X1), d$count, NA)
          d
        }
        keep <- function(d, name) { file <- file.path(folder, name); write.csv(d, file, row.names = FALSE); read.csv(file) }
        np <- keep(rows(230, 0.3), 'np.csv'); p <- keep(rows(150, 0), 'p.csv')
        design <- svydesign(~1, weights = ~d, data = p); share <- p$d / sum(p$d)
        v_p <- function(v) as.numeric(vcov(svymean(matrix(v), design)))
        averaged <- function(distance, k, kth = sort(distance)[k]) {
          inside <- distance < kth - 1e-9; tied <- !inside & distance <= kth + 1e-9
          (inside + tied * (k - sum(inside)) / sum(tied)) / k
        }
        """
            .formatted(seed));
    design = SurveyDesign.of(Csv.read(folder.resolve("p.csv"))).weights("d");
    base = Nonprob.data(Csv.read(folder.resolve("np.csv"))).svydesign(design).seed(seed);
  }

  private static void close(double[] found, String inR) {
    assertThat(found).as(inR).containsExactly(R.numbers(inR), within(1e-7));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 5, 14})
  void neighboursEqualRann(int columns) {
    draw(columns);
    String terms =
        IntStream.rangeClosed(1, columns).mapToObj(j -> "X" + j).collect(Collectors.joining("+"));
    NonprobResult fit = base.outcome("y ~ " + terms).methodOutcome(OutcomeMethod.NN).fit();
    String means =
        "rowMeans(matrix(np$y[RANN::nn2(np[1:%1$d], %2$s[1:%1$d], k = 5)$nn.idx], ncol = 5))";
    close(fit.referencePredictions("y"), means.formatted(columns, "p"));
    close(fit.samplePredictions("y"), means.formatted(columns, "np"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "X1",
        "far",
        "age",
        "X1 + far",
        "X1 + age + X3",
        "b + X1 + X2",
        "b",
        "X1 + X2 + X3 + far",
        "X1 + I(age %/% 2 %% 3)"
      })
  void loessEqualsRs(String terms) {
    draw(terms.length());
    NonprobResult fit =
        base.outcome("y ~ " + terms).caseWeights("w").methodOutcome(OutcomeMethod.NPAR).fit();
    R.run(
        "smooth <- suppressWarnings(loess(y ~ "
            + terms
            + ", np, weights = w, surface = 'direct'))");
    close(fit.samplePredictions("y"), "fitted(smooth)");
    close(fit.referencePredictions("y"), "suppressWarnings(predict(smooth, p))");
  }

  @ParameterizedTest
  @CsvSource({
    "nn, gaussian, y, k, 3", "nn, gaussian, y, pmm_weights, dist", "pmm, gaussian, y, k, 1",
    "pmm, binomial, b, pmm_weights, dist", "pmm, poisson, count, k, 40",
        "pmm, gaussian, y, pmm_match_type, 2",
    "pmm, gaussian, y, pmm_reg_engine, loess", "npar, gaussian, y, k, 5"
  })
  void estimatesEqualTheOracles(
      String method, String family, String y, String option, String value) {
    draw(option.length() + value.length());
    for (VarMethod variance : List.of(VarMethod.ANALYTIC, VarMethod.SANDWICH)) {
      Estimate found =
          base.outcome(y + " ~ X1 + X2 + w")
              .methodOutcome(OutcomeMethod.valueOf(method.toUpperCase(Locale.ROOT)))
              .familyOutcome(Family.valueOf(family.toUpperCase(Locale.ROOT)))
              .controlOutcome(ControlOut.defaults().with(option, value))
              .controlInference(ControlInf.defaults().withVarMethod(variance))
              .popSize(6100)
              .fit()
              .estimate(y);
      close(
          new double[] {found.mean(), found.seProb(), found.seNonprob()},
          """
          unlist(oracle(np, outcome = %s ~ X1 + X2 + w, svydesign = design, pop_size = 6100, method_outcome = '%s',
            family_outcome = '%s', control_outcome = list(%s = type.convert('%s', as.is = TRUE)),
            control_inference = list(var_method = '%s'))[c('mean', 'SE_prob', 'SE_nonprob')])
          """
              .formatted(y, method, family, option, value, variance));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 5, 12})
  void averagedTiesFollowTheirFormula(int k) {
    draw(k);
    NonprobResult fit =
        base.outcome("y ~ g + f + ordered(age)")
            .methodOutcome(OutcomeMethod.NN)
            .controlOutcome(ControlOut.defaults().withK(k).withTies(Ties.AVERAGE))
            .controlInference(SANDWICH)
            .fit();
    R.run(
        """
        k <- %d; Z <- model.matrix(~ g + f + ordered(age), rbind(np, p)); own <- seq_len(nrow(np))
        D <- as.matrix(dist(Z))[, own]; omega <- t(apply(D[-own, ], 1, averaged, k))
        others <- t(apply(D[own, ] + diag(1e9, nrow(np)), 1, averaged, k))
        itself <- t(apply(D[own, ] - diag(nrow(np)), 1, averaged, k)); kappa <- colSums(omega * share)
        noise <- drop(np$y - others %%*%% np$y)^2 / (1 + rowSums(others^2))
        """
            .formatted(k));
    close(fit.referencePredictions("y"), "omega %*% np$y");
    close(fit.samplePredictions("y"), "itself %*% np$y");
    close(
        new double[] {fit.estimate("y").seNonprob()},
        "sqrt(sum((kappa^2 - colSums((omega * share)^2) - kappa / sum(p$d)) * noise))");
  }

  @ParameterizedTest
  @CsvSource({
    "X1 + g, none, 1",
    "X1 + g, dist, 1",
    "age + g, none, 1",
    "age + g, dist, 1",
    "X1 + g, none, 2"
  })
  void theKGridEqualsEachKOnItsOwn(String terms, String weights, int type) {
    draw(11);
    ControlOut control =
        ControlOut.defaults()
            .withPmmKChoice(PmmKChoice.MIN_VAR)
            .withTies(Ties.AVERAGE)
            .with("pmm_weights", weights)
            .withPmmMatchType(type);
    NonprobResult fit =
        base.outcome("y ~ " + terms).methodOutcome(OutcomeMethod.PMM).controlOutcome(control).fit();
    R.run(
        """
        model <- lm(y ~ %s, np)
        # predict() leaves the sum to the BLAS, which may round equal rows differently and so break their tie.
        predicted <- function(d) colSums(t(model.matrix(formula(model), d)) * coef(model))
        m <- predicted(p); score <- if (%d == 1) predicted(np) else np$y
        distances <- unname(abs(outer(score, m, '-'))); sorted <- apply(distances, 2, sort)
        weigh <- function(i, k) {
          gap <- pmax.int(0, sorted[k, i] - distances[, i])
          if ('%s' == 'dist' && sum(gap) > 0) gap / sum(gap) else averaged(distances[, i], k, sorted[k, i])
        }
        curve <- sapply(seq_len(nrow(np)), function(k) {
          omega <- t(sapply(seq_along(m), weigh, k)); used <- omega * share
          v_p(omega %%*%% np$y) + sum((colSums(used)^2 - colSums(used^2)) * resid(model)^2) + sum(share * (omega %%*%% score - m))^2
        })
        """
            .formatted(terms, type, weights));
    close(fit.kCurve("y"), "curve");
    assertThat(fit.k("y")).isEqualTo((int) R.number("which(curve < min(curve) * (1 + 1e-9))[1]"));
  }

  @ParameterizedTest
  @CsvSource({
    "nn, gaussian, y + gaps, X1 + X2, false",
    "nn, gaussian, y + gaps, age + f, false",
    "nn, gaussian, y + gaps, X1 + f, true",
    "pmm, gaussian, y + gaps, X1 + X2, false",
    "pmm, gaussian, y + gaps, age + f, false",
    "pmm, binomial, g, X1 + X2, false"
  })
  void theSandwichIsBilinear(
      String method, String family, String targets, String terms, boolean adjust) {
    draw(terms.length());
    Covariance found =
        base.outcome(targets + " ~ " + terms)
            .caseWeights(R.numbers("w <- replace(np$w, 1:9, 0)"))
            .methodOutcome(OutcomeMethod.valueOf(method.toUpperCase(Locale.ROOT)))
            .familyOutcome(Family.valueOf(family.toUpperCase(Locale.ROOT)))
            .controlOutcome(
                ControlOut.defaults().withK(12).withTies(Ties.AVERAGE).withNnAdjust(adjust))
            .controlInference(SANDWICH)
            .naAction(NaAction.PASS)
            .strata("~ f", "~ b")
            .fit()
            .totalCovariance();
    R.run(
        """
        pmm <- '%s' == 'pmm'; logit <- '%s' == 'binomial'; adjust <- %s; terms <- ~ %s
        Z <- model.matrix(terms, np); Zp <- model.matrix(terms, p); own <- seq_len(nrow(np))
        scopes <- function(d) cbind(1, d$f == 'u', d$f == 'v', d$b == 0, d$b == 1); inside <- scopes(np); shares <- p$d * scopes(p)
        Y <- if (logit) outer(np$g, c('a', 'b', 'c'), '==') + 0 else cbind(np$y, np$gaps)
        softmax <- function(X, beta) { odds <- cbind(1, exp(X %%*%% matrix(beta, ncol(X)))); odds / rowSums(odds) }
        if (logit) {
          score <- function(beta) c(crossprod(Z, w * (Y - softmax(Z, beta))[, -1])); beta <- numeric(2 * ncol(Z))
          for (step in 1:8) beta <- beta + solve(J <- -numDeriv::jacobian(score, beta), score(beta))
        }
        parts <- lapply(seq_len(ncol(Y)), function(t) {
          known <- !is.na(Y[, t]); y <- ifelse(known, Y[, t], 0); fit <- coef(lm.wfit(Z, y, w * known))
          predicted <- function(X) if (logit) softmax(X, beta) else matrix(colSums(t(X) * fit))
          D <- as.matrix(dist(if (pmm) rbind(predicted(Z), predicted(Zp)) else rbind(Z, Zp)))[, own]; D[, !known] <- 1e9
          omega <- t(apply(D[-own, ], 1, averaged, 12)); others <- t(apply(D[own, ] + diag(1e9, nrow(np)), 1, averaged, 12))
          v <- if (adjust) y - predicted(Z) else y; kappa <- crossprod(omega, shares)
          noise <- function(v) known * (v - others %%*%% v) / sqrt(1 + rowSums(others^2))
          r <- drop(noise(v)); u <- kappa * r
          if (logit) {
            gap <- function(beta) drop(crossprod(shares, softmax(Zp, beta)[, t]) - crossprod(kappa, softmax(Z, beta)[, t]))
            u <- u + (w * cbind(Z * drop(noise(Y[, 2])), Z * drop(noise(Y[, 3])))) %%*%% solve(J, t(numDeriv::jacobian(gap, beta)))
          } else if (pmm || adjust) {
            u <- u + (w * r * Z) %%*%% solve(crossprod(Z, w * known * Z), crossprod(Zp, shares) - crossprod(Z, kappa))
          }
          list(omega = omega, kappa = kappa, r = r, u = u, t = scopes(p) * drop(omega %%*%% v + adjust * predicted(Zp)[, 1]))
        })
        entries <- expand.grid(scope = 1:5, target = seq_along(parts)); entries <- entries[order(entries$scope > 1), ]
        pair <- Vectorize(function(i, j) {
          a <- parts[[entries$target[i]]]; b <- parts[[entries$target[j]]]; g <- entries$scope[i]; h <- entries$scope[j]
          once <- colSums(shares[, g] * shares[, h] * a$omega * b$omega) + (a$kappa[, g] * inside[, h] + b$kappa[, h] * inside[, g]) / 2
          sum(a$u[, g] * b$u[, h] - once * a$r * b$r) + vcov(svytotal(cbind(a$t[, g], b$t[, h]), design))[1, 2]
        })
        """
            .formatted(method, family, adjust ? "TRUE" : "FALSE", terms));
    int size = found.names().size();
    close(
        IntStream.range(0, size * size)
            .mapToDouble(q -> found.get(q / size, q % size) / 1e6)
            .toArray(),
        "outer(seq_len(nrow(entries)), seq_len(nrow(entries)), pair) / 1e6");
  }

  @Test
  void aListOfFormulasMatchesOnTheCombinedScore() {
    draw(12);
    NonprobResult fit =
        base.outcome("y ~ X1 + g", "y ~ I(X2^2)", "y ~ X3")
            .caseWeights("w")
            .methodOutcome(OutcomeMethod.PMM)
            .controlInference(SANDWICH)
            .fit();
    R.run(
        """
        fits <- list(lm(y ~ X1 + g, np, weights = w), lm(y ~ I(X2^2), np, weights = w), lm(y ~ X3, np, weights = w))
        scored <- function(d) data.frame(m = sapply(fits, predict, d), y = d$y, d = d$d)
        expected <- oracle(scored(np), outcome = y ~ 0 + m.1 + m.2 + m.3, case_weights = np$w, method_outcome = 'pmm',
          svydesign = svydesign(~1, weights = ~d, data = scored(p)), control_inference = list(var_method = 'sandwich'))
        """);
    close(
        new double[] {fit.estimate("y").mean(), fit.estimate("y").se()},
        "c(expected$mean, expected$SE)");
    close(fit.modelWeights("y"), "expected$coef_out");
  }

  @Test
  void multiplyRobustMatchingFollowsThePaper() {
    draw(13);
    Mrpmm mrpmm =
        Mrpmm.svydesign(design)
            .outcome("gaps ~ X1 + X2", Family.POISSON)
            .outcome("gaps ~ X3 + g")
            .loess("gaps ~ X1");
    R.run(
        """
        complete <- function(d) {
          r <- which(!is.na(p$gaps) & d > 0); seen <- cbind(p, v = d)[r, ]; X <- cbind(1, p$X1, p$X2); beta <- c(0, 0, 0)
          for (step in 1:200) {
            m <- drop(exp(X %*% beta))
            beta <- beta + coef(lm.wfit(X[r, ] * m[r], seen$gaps - m[r], seen$v))
          }
          Z <- cbind(m, predict(lm(gaps ~ X3 + g, seen, weights = v), p),
                     predict(loess(gaps ~ X1, seen, weights = v, surface = 'direct'), p))
          eta <- coef(lm.wfit(Z[r, ], seen$gaps, seen$v)); M <- drop(Z %*% eta)
          donor <- ifelse(is.na(p$gaps), r[RANN::nn2(M[r], M, k = 1)$nn.idx], seq_along(M))
          list(eta = eta, M = M, donor = donor, mean = weighted.mean(p$gaps[donor], d))
        }
        full <- complete(p$d); missing <- is.na(p$gaps); n <- nrow(p)
        served <- tapply(p$d, factor(full$donor, seq_len(n)), sum, default = 0)
        psi <- full$M + ifelse(missing, 0, served / p$d * (p$gaps - full$M))
        """);
    MrpmmResult fit = mrpmm.fit();
    close(fit.modelWeights(), "full$eta");
    close(
        Arrays.stream(fit.donors()).asDoubleStream().toArray(),
        "ifelse(missing, full$donor, 0) - 1");
    close(fit.data().numbers("gaps"), "p$gaps[full$donor]");
    close(new double[] {fit.mean(), fit.se()}, "c(full$mean, sqrt(v_p(psi)))");
    MrpmmResult jackknife =
        mrpmm
            .controlInference(
                ControlInf.defaults().withVarMethod(VarMethod.BOOTSTRAP).withRepType(RepType.JK1))
            .fit();
    close(
        new double[] {jackknife.se()},
        "sqrt((n - 1) / n * sum(sapply(1:n, function(g) complete(replace(p$d, g, 0))$mean -"
            + " full$mean)^2))");
    assertThat(jackknife.warnings()).extracting(Warning::code).contains("jackknife_of_matching");
  }
}
