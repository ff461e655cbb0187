package org.specqp.kafka;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.apache.jena.query.DatasetFactory;
import org.apache.jena.rdf.model.Model;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.sparql.core.assembler.AssemblerUtils;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReplicaAssemblerTest {
  private static final String IN_MEMORY =
      "sq:replicates [ a sq:Dataset ; sq:dataset [ a tdb2:DatasetTDB2 ; tdb2:location '--mem--' ] ] ; ";

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "RANKED sq:topic 't' | sq:kafka is missing",
        "RANKED sq:kafka 'no-port' ; sq:topic 't', 'u' | sq:topic takes one value",
        "RANKED sq:kafka 'no-port' ; sq:topics 't' | sq:topics is not a property",
        "RANKED sq:kafka 'no-port' ; sq:topic 'a b' | 'a b' cannot name a topic",
        "RANKED sq:kafka 'no-port' ; sq:topic 't' ; sq:deadLetters 't' | a topic of their own",
        "RANKED sq:kafka 'no-port' ; sq:topic 't' ; sq:kafkaConfig 'absent.properties' | absent.properties",
        "RANKED sq:kafka 'no-port' ; sq:topic 't' | no-port",
        "RANKED sq:kafka 'no-port' ; sq:topic 't' ; sq:maxStaleness '1m' | number of seconds",
        "sq:kafka 'no-port' ; sq:topic 't' | sq:replicates must name",
        "sq:replicates [ a ja:MemoryDataset ] ; sq:kafka 'no-port' ; sq:topic 't' | on a TDB2 database"
      })
  void aMistakeIsNamed(String properties, String message) {
    String text =
        """
        PREFIX sq: <urn:specqp:> PREFIX ja: <http://jena.hpl.hp.com/2005/11/Assembler#>
        PREFIX tdb2: <http://jena.apache.org/2016/tdb#>
        <a:replica> a sq:Replica ; %s ."""
            .formatted(properties.replace("RANKED", IN_MEMORY));
    Model model =
        AssemblerUtils.prepareForAssembler(
            RDFParser.fromString(text, Lang.TURTLE).checking(false).toModel());

    assertThatThrownBy(() -> DatasetFactory.assemble(model.getResource("a:replica")))
        .hasMessageContaining(message);
  }
}
