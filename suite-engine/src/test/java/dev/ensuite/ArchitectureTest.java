package dev.ensuite;

import static com.tngtech.archunit.base.DescribedPredicate.alwaysTrue;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.equivalentTo;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.dependencies.SliceAssignment;
import com.tngtech.archunit.library.dependencies.SliceIdentifier;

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

  /** A nested class counts as its file. The API's interfaces may name each other. */
  @Spec
  void classesHaveNoCycle() {
    SliceAssignment byFile =
        new SliceAssignment() {
          @Override
          public SliceIdentifier getIdentifierOf(JavaClass type) {
            return type.getPackageName().startsWith("dev.ensuite.internal")
                ? SliceIdentifier.of(type.getName().replaceFirst("\\$.*", ""))
                : SliceIdentifier.ignore();
          }

          @Override
          public String getDescription() {
            return "files";
          }
        };
    slices().assignedFrom(byFile).should().beFreeOfCycles().check(ENGINE);
  }

  @Spec
  void theLifecycleKnowsNothingOfThePlatform() {
    noClasses()
        .that()
        .resideInAnyPackage(
            "..context",
            "..failure",
            "..hook",
            "..hosted",
            "..output",
            "..phase",
            "..run",
            "..schedule",
            "..scope",
            "..stray",
            "..subtest",
            "..time",
            "..tree",
            "..wiring")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.junit..")
        .check(ENGINE);
  }
}
