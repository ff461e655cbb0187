package org.specqp;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses LIBRARY =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.specqp");

  @Test
  void importsFlowTheWayAQueryDoes() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .layer("arq")
        .definedBy("org.specqp.arq..")
        .layer("rank")
        .definedBy("org.specqp.rank..")
        .layer("plan")
        .definedBy("org.specqp.plan..")
        .layer("rules")
        .definedBy("org.specqp.rules..")
        .layer("mine")
        .definedBy("org.specqp.mine..")
        .layer("input")
        .definedBy("org.specqp.input..")
        .layer("store")
        .definedBy("org.specqp.store..")
        .whereLayer("arq")
        .mayNotBeAccessedByAnyLayer()
        .whereLayer("mine")
        .mayNotBeAccessedByAnyLayer()
        .whereLayer("rank")
        .mayOnlyBeAccessedByLayers("arq")
        .whereLayer("plan")
        .mayOnlyBeAccessedByLayers("arq", "rank")
        .whereLayer("rules")
        .mayOnlyBeAccessedByLayers("arq", "rank")
        .whereLayer("input")
        .mayOnlyBeAccessedByLayers("arq", "rules")
        .check(LIBRARY);
  }

  @Test
  void nothingInsideCallsTheFacades() {
    noClasses()
        .that()
        .resideInAPackage("org.specqp.*..")
        .should()
        .dependOnClassesThat()
        .belongToAnyOf(SpecQP.class, RuleMiner.class)
        .check(LIBRARY);
  }

  @Test
  void plannersOperatorsAndTheStoreInterfaceKnowNothingOfTdb2() {
    noClasses()
        .that()
        .resideInAnyPackage("org.specqp.rank", "org.specqp.plan", "org.specqp.rules")
        .or()
        .haveNameMatching("org\\.specqp\\.store\\.(Store|Relation|Block|Terms|Histogram)")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "org.apache.jena.tdb2..", "org.apache.jena.dboe..", "org.specqp.store.tdb")
        .check(LIBRARY);
  }

  @Test
  void theLibraryKnowsNothingOfFuseki() {
    noClasses().should().dependOnClassesThat().resideInAPackage("..fuseki..").check(LIBRARY);
  }
}
