package org.specqp.dataset.assembler;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.jena.query.Dataset;
import org.apache.jena.rdf.model.Model;
import org.apache.jena.rdf.model.Resource;
import org.apache.jena.riot.RDFDataMgr;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.system.Txn;
import org.apache.jena.vocabulary.RDFS;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.specqp.BadInputException;
import org.specqp.Mode;
import org.specqp.SQ;
import org.specqp.Settings;
import org.specqp.SpecQP;
import org.specqp.dataset.RankedDataset;

class RankedDatasetAssemblerTest {
  private static final Path CONFIG = Path.of(System.getProperty("specqp.root"), "config");
  private static final String PREFIXES =
      """
      PREFIX : <http://example.org/> PREFIX sq: <urn:specqp:>
      PREFIX ja: <http://jena.hpl.hp.com/2005/11/Assembler#>
      PREFIX access: <http://jena.apache.org/access#>
      """;

  @TempDir Path folder;

  private Dataset assemble(String properties) throws IOException {
    Path file = folder.resolve("config.ttl");
    Files.writeString(
        file, PREFIXES + ":base a ja:MemoryDataset . :ranked a sq:Dataset ; " + properties + " .");
    return SpecQP.assemble(file);
  }

  @Test
  void everySettingIsAProperty() throws IOException {
    String rule = PREFIXES + "[] sq:from :a ; sq:to :%s ; sq:weight 0.5 .";
    Path first = Files.writeString(folder.resolve("a b.ttl"), rule.formatted("b"));
    Path second = Files.writeString(folder.resolve("more.ttl"), rule.formatted("c"));

    Dataset dataset =
        assemble(
            """
            sq:dataset :base ; sq:rules <a%20b.ttl>, <more.ttl> ; sq:rulesGraph :rules ;
            sq:mode "paper" ; sq:maxSteps 2 ; sq:normalize false ; sq:rankAll true ;
            sq:scoreProperty :p, :q ; sq:subjectScore sq:inlinks ; sq:defaultScore 0.25 ;
            sq:maxPatterns 3 ; sq:maxAlternatives 4 ; sq:maxMemory 5000000000""");

    Settings settings = RankedDataset.find(dataset.asDatasetGraph()).settings();
    assertThat(settings.rules()).containsExactly(first, second);
    assertThat(settings.rulesGraph()).hasValue("http://example.org/rules");
    assertThat(settings.mode()).isEqualTo(Mode.PAPER);
    assertThat(settings.maxSteps()).isEqualTo(2);
    assertThat(settings.normalize()).isFalse();
    assertThat(settings.rankAll()).isTrue();
    assertThat(settings.scoreProperties())
        .containsExactly("http://example.org/p", "http://example.org/q");
    assertThat(settings.subjectScore()).hasValue(SQ.INLINKS);
    assertThat(settings.defaultScore()).hasValue(0.25);
    assertThat(settings.maxPatterns()).isEqualTo(3);
    assertThat(settings.maxAlternatives()).isEqualTo(4);
    assertThat(settings.maxMemory()).isEqualTo(5_000_000_000L);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          sq:rule <rules.ttl>                 | sq:rule is not a property
          sq:rules <absent.ttl>               | sq:rules names
          sq:rules <urn:example:rules>        | sq:rules must be a local file
          sq:rulesGraph "rules"               | sq:rulesGraph must be an IRI
          sq:mode "fast"                      | sq:mode must be exact, speculative
          sq:mode "exact", "paper"            | sq:mode takes one value
          sq:maxSteps -1                      | sq:maxSteps must be 0 or more
          sq:maxSteps 1.5                     | sq:maxSteps must be a whole number
          sq:normalize "yes"                  | sq:normalize must be true or false
          sq:rankAll :yes                     | sq:rankAll must be true or false
          sq:scoreProperty "score"            | sq:scoreProperty must be an IRI
          sq:scoreProperty sq:scor            | sq:scoreProperty must be sq:score or
          sq:subjectScore sq:inLinks          | sq:subjectScore must be a property
          sq:defaultScore -2                  | sq:defaultScore must be a finite number
          sq:maxPatterns 0                    | sq:maxPatterns must be 1 or more
          sq:maxAlternatives "many"           | sq:maxAlternatives must be a whole number
          sq:maxMemory "1g"                   | sq:maxMemory must be a whole number of bytes
          sq:maxSteps 1 . :base sq:mode "exact" | sq:mode belongs on an sq:Dataset
          """)
  void aBadSettingIsNamed(String property, String message) {
    assertThatThrownBy(() -> assemble("sq:dataset :base ; " + property))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(":ranked")
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          sq:maxSteps 1                                         | sq:dataset is missing
          sq:dataset :undescribed                               | sq:dataset must be another
          sq:dataset :ranked                                    | sq:dataset must be another
          sq:dataset [ a ja:MemoryModel ]                       | sq:dataset must be a dataset
          sq:dataset [ a access:AccessControlledDataset ]       | sq:dataset is access-controlled
          """)
  void aBadBaseIsNamed(String properties, String message) {
    assertThatThrownBy(() -> assemble(properties)).hasMessageContaining(message);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a ja:MemoryDataset ; ja:data <data.ttl>",
        "a ja:MemoryDataset ; ja:namedGraph [ ja:graphName :g ; ja:data <data.ttl> ]",
        "a ja:RDFDataset ; ja:defaultGraph [ a ja:MemoryModel ; ja:content [ ja:externalContent <data.ttl> ] ]"
      })
  void aFileThatJenaWouldGarbleIsRefused(String base) throws IOException {
    Path data = folder.resolve("data.ttl");
    String properties = "sq:dataset [ " + base + " ]";
    Files.writeString(data, PREFIXES + ":a :p 'é' {| sq:score -1 |} .", ISO_8859_1);
    assertThatThrownBy(() -> assemble(properties))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("data.ttl, line 4: byte 0xE9");
  }

  @Test
  void aProgramsFileMustHaveOneRankedDataset() {
    assertThatThrownBy(() -> assemble("sq:dataset :base . :other a sq:Dataset ; sq:dataset :base"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("config.ttl", "one sq:Dataset, but has 2");
  }

  @Test
  void aProgramCanUseFusekisFile() {
    Dataset dataset = SpecQP.assemble(CONFIG.resolve("fuseki.ttl"));
    String query =
        PREFIXES + "SELECT ?x { ?x a :singer ; :plays :piano } ORDER BY DESC(sq:score())";

    List<String> names =
        Txn.calculateRead(
            dataset,
            () ->
                QueryExec.dataset(dataset.asDatasetGraph()).query(query).select().stream()
                    .map(row -> row.get("x").getLocalName())
                    .toList());

    assertThat(names).containsExactly("bo", "cy", "ada");
  }

  @Test
  void theVocabularyDescribesExactlyTheAssemblersProperties() {
    Model vocabulary = RDFDataMgr.loadModel(CONFIG.resolve("vocabulary.ttl").toString());

    List<String> described =
        vocabulary
            .listSubjectsWithProperty(RDFS.domain, vocabulary.createResource(SQ.DATASET))
            .mapWith(Resource::getLocalName)
            .toList();

    assertThat(described).containsExactlyInAnyOrderElementsOf(AssemblerProperties.NAMES);
  }
}
