package org.nonprobj;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.GeneralCodingRules.ACCESS_STANDARD_STREAMS;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Holds the arrows of docs/architecture.md. */
class ArchitectureTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.nonprobj");

  /** Lowest first. A package may use its own layer and those before it. */
  private static final List<String> LAYERS =
      List.of(
          "options",
          "numeric",
          "matrix",
          "survey penalty matching loess plan",
          "problem",
          "outcome propensity raking",
          "imputation multilevel smooth",
          "estimate",
          "table",
          "screen margins",
          "csv formula",
          "contrast design files",
          "input",
          "access report");

  private static String[] packages(List<String> layers) {
    return layers.stream()
        .flatMap(layer -> Arrays.stream(layer.split(" ")))
        .map(name -> "org.nonprobj.internal." + name)
        .toArray(String[]::new);
  }

  @Test
  void layersUseOnlyThoseBelow() {
    for (int layer = 0; layer + 1 < LAYERS.size(); layer++) {
      noClasses()
          .that()
          .resideInAnyPackage(packages(LAYERS.subList(layer, layer + 1)))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(packages(LAYERS.subList(layer + 1, LAYERS.size())))
          .check(CLASSES);
    }
    noClasses()
        .that()
        .resideInAPackage("..internal..")
        .should()
        .resideOutsideOfPackages(packages(LAYERS))
        .check(CLASSES);
    slices().matching("org.nonprobj.internal.(*)").should().beFreeOfCycles().check(CLASSES);
  }

  @Test
  void tablesKnowNoEstimator() {
    noClasses()
        .that()
        .resideInAnyPackage(packages(List.of("table screen margins csv formula")))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            packages(List.of("outcome propensity raking imputation multilevel smooth estimate")))
        .check(CLASSES);
  }

  @Test
  void internalsUseThePublicVocabularyButNoEntryPoint() {
    noClasses()
        .that()
        .resideInAPackage("..internal..")
        .and()
        .haveNameNotMatching(".*\\.Internals.*")
        .should()
        .dependOnClassesThat(
            belongToAnyOf(
                Nonprob.class,
                NonprobResult.class,
                Table.class,
                Csv.class,
                SurveyDesign.class,
                Methods.class,
                Mrpmm.class,
                MrpmmResult.class))
        .check(CLASSES);
  }

  @Test
  void theLibraryNeitherPrintsNorNeedsTheFrontEnds() {
    noClasses()
        .that()
        .resideOutsideOfPackage("..cli..")
        .should(ACCESS_STANDARD_STREAMS)
        .check(CLASSES);
    noClasses()
        .that()
        .resideOutsideOfPackage("..cli..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("..cli..", "picocli..", "com.fasterxml..")
        .check(CLASSES);
    noClasses()
        .that()
        .resideOutsideOfPackage("..rbridge..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("..rbridge..")
        .check(CLASSES);
  }
}
