package dev.ensuite;

import static com.tngtech.archunit.base.DescribedPredicate.alwaysTrue;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.equivalentTo;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;

class ArchitectureTest {
  private static final JavaClasses ENGINE =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("dev.ensuite");

  /** {@link Ensuite} is the way in, so it alone may point from the API to what uses the API. */
  @Spec
  void packagesHaveNoCycle() {
    slices()
        .matching("dev.(**)")
        .should()
        .beFreeOfCycles()
        .ignoreDependency(equivalentTo(Ensuite.class), alwaysTrue())
        .check(ENGINE);
  }

  @Spec
  void theLifecycleKnowsNothingOfThePlatform() {
    noClasses()
        .that()
        .resideInAnyPackage("..scope", "..schedule", "..wiring", "..output")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.junit..")
        .check(ENGINE);
  }
}
