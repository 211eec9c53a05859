package org.nonprobj;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noCodeUnits;
import static com.tngtech.archunit.library.GeneralCodingRules.ACCESS_STANDARD_STREAMS;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaCodeUnit;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.lang.ArchCondition;
import com.tngtech.archunit.lang.ConditionEvents;
import com.tngtech.archunit.lang.SimpleConditionEvent;
import com.tngtech.archunit.library.dependencies.SliceAssignment;
import com.tngtech.archunit.library.dependencies.SliceIdentifier;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.nonprobj.internal.formula.GroupCoding;
import org.nonprobj.internal.formula.ModelMatrices;

/** Holds the arrows of docs/architecture.md. */
class ArchitectureTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.nonprobj");

  private static final String[] API = {"org.nonprobj", "org.nonprobj.io", "org.nonprobj.report"};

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
          "contrast design files questions",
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

  /**
   * The released package holds both the words that every layer uses and the entry points that use
   * every layer, so its classes count one by one.
   */
  @Test
  void nothingImportsInACircle() {
    SliceAssignment units =
        new SliceAssignment() {
          @Override
          public SliceIdentifier getIdentifierOf(JavaClass type) {
            String name =
                type.getPackageName().equals("org.nonprobj")
                    ? type.getName().replaceFirst("\\$.*", "")
                    : type.getPackageName();
            return name.startsWith("org.nonprobj")
                ? SliceIdentifier.of(name)
                : SliceIdentifier.ignore();
          }

          @Override
          public String getDescription() {
            return "packages, and the classes of org.nonprobj";
          }
        };
    slices().assignedFrom(units).should().beFreeOfCycles().check(CLASSES);
  }

  @Test
  void theApiShowsNoInternalType() {
    noCodeUnits()
        .that()
        .arePublic()
        .and()
        .areDeclaredInClassesThat()
        .resideInAnyPackage(API)
        .and()
        .areDeclaredInClassesThat()
        .arePublic()
        .and()
        .areNotAnnotatedWith(Deprecated.class)
        .should(
            new ArchCondition<>("show an internal type") {
              @Override
              public void check(JavaCodeUnit member, ConditionEvents events) {
                boolean shows =
                    member.getAllInvolvedRawTypes().stream()
                        .anyMatch(type -> type.getPackageName().contains(".internal"));
                events.add(new SimpleConditionEvent(member, shows, member.getFullName()));
              }
            })
        .check(CLASSES);
  }

  @Test
  void noTwoClassesShareAName() {
    assertThat(
            CLASSES.stream()
                .filter(JavaClass::isTopLevelClass)
                .map(JavaClass::getSimpleName)
                .filter(name -> !name.equals("package-info")))
        .doesNotHaveDuplicates();
  }

  @Test
  void internalsUseThePublicVocabularyButNoEntryPoint() {
    noClasses()
        .that()
        .resideInAPackage("..internal..")
        .and()
        .resideOutsideOfPackage("..access")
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
                    MrpmmResult.class)
                .or(resideInAnyPackage("org.nonprobj.io", "org.nonprobj.report")))
        .check(CLASSES);
  }

  @Test
  void onlyTheCoderMakesAProblemFromColumns() {
    noClasses()
        .that()
        .resideOutsideOfPackages("..internal.formula", "..internal.input")
        .should()
        .dependOnClassesThat(belongToAnyOf(ModelMatrices.class, GroupCoding.class))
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
