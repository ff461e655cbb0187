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
import org.specqp.settings.Setting;
import org.specqp.settings.ValueType;

class ArchitectureTest {
  private static final JavaClasses LIBRARY =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.specqp");

  /**
   * Each package, and those that it may import. All may import the public API, settings, jena and
   * util.
   */
  private static final String IMPORTS =
      """
      host                  query.engine query.explain query.exec dataset.assembler dataset tools.load tools.foreign tools.table tools.file rank.rules store.tdb store.tdb.build store.words.index store.words store
      query.engine          query.syntax query.rewrite.joins query.rewrite.order query.rewrite.plain query.algebra query.explain query.exec dataset.assembler dataset
      query.syntax          query.algebra query.exec rank.rules store.words
      query.rewrite.joins   query.rewrite.order query.rewrite.plain query.algebra query.exec rank.list rank.plan rank.rules store
      query.rewrite.order   query.algebra query.exec rank.plan rank.rules store
      query.rewrite.plain   query.algebra query.exec rank.rules store
      query.algebra         query.explain query.exec rank.rules store
      query.explain         query.exec rank rank.words rank.list rank.join rank.plan rank.rules store.words store
      query.exec            dataset rank.words rank.list rank.join rank.plan rank.rules store.tdb store.words.index store.words store
      dataset.assembler     dataset tools.file rank.rules store.tdb store
      dataset               dataset.rules rank.rules store.tdb store.words.index store
      dataset.rules         tools.foreign tools.file rank.rules
      tools.load            tools.table tools.file store.tdb store.tdb.build store.tdb.data store.words.index store
      tools.mine            tools.mine.statistics tools.mine.source tools.file store
      tools.mine.statistics tools.mine.source store
      tools.mine.source     tools.file store
      tools.foreign         tools.table tools.file
      tools.table           tools.file store
      tools.file            store
      rank                  rank.list rank.join rank.plan store
      rank.words            rank.list rank.plan rank.rules store.words store
      rank.list             rank.join rank.plan rank.rules store
      rank.join             rank.plan store
      rank.plan             store
      rank.rules            store
      store.tdb             store.tdb.write store.tdb.build store.tdb.read store.tdb.data store.tdb.format store
      store.tdb.write       store.tdb.build store.tdb.read store.tdb.data store.tdb.format store
      store.tdb.build       store.tdb.read store.tdb.data store.tdb.format store
      store.tdb.read        store.tdb.data store.tdb.format store
      store.tdb.data        store.tdb.format store
      store.tdb.format      store
      store.words.index     store.words store
      store.words           store
      store
      settings
      jena
      util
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
      allowed.addAll(List.of("org.specqp.settings", "org.specqp.jena", "org.specqp.util"));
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

  /** Only a dataset does, to read its rules and data files as it opens. */
  @Test
  void noQueryNeedsTheTools() {
    noClasses()
        .that()
        .resideInAnyPackage(
            "org.specqp.query..", "org.specqp.rank..", "org.specqp.store..", "org.specqp.util")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.specqp.tools..")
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
  void settingsRestOnTheirDeclarationsAndThoseOnTheModes() {
    noClasses()
        .that()
        .belongToAnyOf(Setting.class, ValueType.class, Mode.class)
        .should()
        .dependOnClassesThat()
        .belongToAnyOf(Settings.class)
        .check(LIBRARY);
    noClasses()
        .that()
        .belongToAnyOf(Mode.class)
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.specqp.*..")
        .check(LIBRARY);
  }

  @Test
  void plannersOperatorsAndTheStoreInterfaceKnowNothingOfTdb2() {
    noClasses()
        .that()
        .resideInAnyPackage("org.specqp.rank..")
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
