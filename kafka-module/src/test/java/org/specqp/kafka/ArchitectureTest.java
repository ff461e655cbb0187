package org.specqp.kafka;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  @Test
  void theModuleEntersTheLibraryAndTheServerByTheirDoors() {
    noClasses()
        .should()
        .dependOnClassesThat(
            resideInAPackage("org.specqp.*..")
                .and(
                    not(
                        resideInAnyPackage(
                            "org.specqp.host", "org.specqp.fuseki", "org.specqp.kafka.."))))
        .check(
            new ClassFileImporter()
                .withImportOption(new ImportOption.DoNotIncludeTests())
                .importPackages("org.specqp.kafka"));
  }
}
