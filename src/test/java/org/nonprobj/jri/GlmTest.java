package org.nonprobj.jri;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.nonprobj.Family;
import org.nonprobj.ModelFit;
import org.nonprobj.Nonprob;
import org.nonprobj.SurveyDesign;
import org.nonprobj.Table;

/** Our GLM against {@code glm} on seeded random data. */
class GlmTest {
  @Property(seed = "1", tries = 30)
  void equalsGlm(@ForAll Family family, @ForAll int seed, @ForAll boolean intercept) {
    String formula = "y ~ year + g * x" + (intercept ? "" : " - 1");
    R.run(
        "set.seed("
            + seed / 2
            + "); n <- sample(300:900, 1);d <- data.frame(year = sample(2000:2020, n, TRUE), x ="
            + " rnorm(n), g = sample(letters[1:4], n, TRUE), w = sample(1:3, n, TRUE));eta <-"
            + " with(d, 0.03 * (year - 2010) + 0.5 * x * (g == 'b'));d$y <- list(gaussian ="
            + " rnorm(n, eta), binomial = rbinom(n, 1, plogis(eta)), poisson = rpois(n, exp(eta)))$"
            + family
            + ";"
            + "fit <- glm("
            + formula
            + ", "
            + family
            + ", d[rep(1:n, d$w), ], control = list(epsilon = 1e-14, maxit = 50));"
            // glm reports the weights of its last step but one, so start it again at its solution.
            + "fit <- update(fit, start = coef(fit))");
    Table.Builder builder = Table.builder().text("g", R.strings("d$g"));
    List.of("year", "x", "w", "y").forEach(name -> builder.numeric(name, R.numbers("d$" + name)));
    Table table = builder.build();
    ModelFit fit =
        Nonprob.data(table)
            .outcome(formula)
            .familyOutcome(family)
            .caseWeights("w")
            .svydesign(SurveyDesign.of(table).weights("year"))
            .fit()
            .outcome("y")
            .orElseThrow();
    assertThat(fit.coefficients().stream().map(ModelFit.Coefficient::name))
        .containsExactly(R.strings("names(coef(fit))"));
    assertThat(fit.coefficients().stream().mapToDouble(ModelFit.Coefficient::estimate).toArray())
        .containsExactly(R.numbers("coef(fit)"), within(1e-7));
    assertThat(fit.coefficients().stream().mapToDouble(ModelFit.Coefficient::se).toArray())
        .containsExactly(R.numbers("sqrt(diag(vcov(fit)))"), within(1e-6));
    assertThat(fit.statistics().get("deviance"))
        .isCloseTo(R.number("deviance(fit)"), withinPercentage(1e-8));
    assertThat(fit.statistics().get("null_deviance"))
        .isCloseTo(R.number("fit$null.deviance"), withinPercentage(1e-8));
  }
}
