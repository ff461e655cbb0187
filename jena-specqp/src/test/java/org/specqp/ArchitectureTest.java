package org.specqp;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses LIBRARY =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.specqp");

  /**
   * Each package, and those that it may import. All may import the public API, settings and jena.
   */
  private static final String IMPORTS =
      """
      host             words.index words explain exec load engine assembler dataset rules foreign input store store.tdb store.tdb.build
      load             words.index input store store.tdb store.tdb.build store.tdb.data
      engine           syntax rewrite algebra explain exec assembler dataset
      syntax           algebra exec words rules
      rewrite          algebra exec rank plan rules store
      algebra          explain exec rules store
      explain          exec words rank plan rules store
      exec             words words.index dataset rank plan rules store store.tdb
      assembler        dataset rules input store store.tdb
      dataset          words.index rules store store.tdb
      words.index      words store
      words            rank plan rules store
      rank             plan rules store
      plan             store
      rules            foreign input store
      foreign          input
      mine             store
      input            store
      store.tdb        store.tdb.write store.tdb.read store.tdb.build store.tdb.data store.tdb.format store
      store.tdb.write  store.tdb.read store.tdb.data store.tdb.format store
      store.tdb.read   store.tdb.data store.tdb.format store
      store.tdb.build  store.tdb.data store.tdb.format store
      store.tdb.data   store.tdb.format store
      store.tdb.format store
      store
      settings
      jena
      """;

  private static List<List<String>> layers() {
    return IMPORTS
        .lines()
        .map(line -> Stream.of(line.split(" +")).map(name -> "org.specqp." + name).toList())
        .toList();
  }

  @Test
  void importsFlowTheWayAQueryDoes() {
    for (List<String> layer : layers()) {
      List<String> allowed = new ArrayList<>(layer);
      allowed.addAll(List.of("org.specqp.settings", "org.specqp.jena"));
      noClasses()
          .that()
          .resideInAPackage(layer.get(0))
          .should()
          .dependOnClassesThat(
              resideInAPackage("org.specqp.*..")
                  .and(not(resideInAnyPackage(allowed.toArray(String[]::new)))))
          .check(LIBRARY);
    }
  }

  @Test
  void everyPackageIsALayerAndImportsPointDown() {
    List<String> order = layers().stream().map(layer -> layer.get(0)).toList();
    assertThat(
            LIBRARY.stream()
                .map(JavaClass::getPackageName)
                .distinct()
                .filter(name -> !name.equals("org.specqp")))
        .containsExactlyInAnyOrderElementsOf(order);
    for (List<String> layer : layers()) {
      assertThat(order.subList(order.indexOf(layer.get(0)), order.size())).containsAll(layer);
    }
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
            "org.apache.jena.tdb2..", "org.apache.jena.dboe..", "org.specqp.store.tdb..")
        .check(LIBRARY);
  }

  @Test
  void theLibraryKnowsNothingOfFuseki() {
    noClasses().should().dependOnClassesThat().resideInAPackage("..fuseki..").check(LIBRARY);
  }
}
