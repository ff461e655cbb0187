package org.specqp.kafka;

import java.nio.file.Path;
import java.util.List;
import org.apache.jena.assembler.Assembler;
import org.apache.jena.assembler.exceptions.AssemblerException;
import org.apache.jena.atlas.lib.IRILib;
import org.apache.jena.query.Dataset;
import org.apache.jena.rdf.model.RDFNode;
import org.apache.jena.rdf.model.Resource;
import org.apache.jena.rdf.model.ResourceFactory;
import org.apache.jena.rdf.model.Statement;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.assembler.AssemblerUtils;
import org.apache.jena.sparql.core.assembler.DatasetAssembler;
import org.apache.jena.sparql.util.FmtUtils;
import org.jspecify.annotations.Nullable;
import org.specqp.BadInputException;
import org.specqp.SQ;
import org.specqp.SpecQPException;
import org.specqp.fuseki.Replica;

/** Builds the {@code sq:Replica} of a Fuseki file. */
final class ReplicaAssembler extends DatasetAssembler {
  private static final List<String> PROPERTIES =
      List.of("replicates", "kafka", "topic", "kafkaConfig", "deadLetters", "maxStaleness");

  @Override
  protected DatasetGraph createDataset(Assembler assembler, Resource root) {
    try {
      refuseUnknownProperties(root);
      String config = optional(root, "kafkaConfig");
      Replica.Source source =
          new Replica.Source(
              required(root, "kafka"),
              required(root, "topic"),
              config == null
                  ? null
                  : Path.of(config.startsWith("file:") ? IRILib.IRIToFilename(config) : config),
              optional(root, "deadLetters"),
              Replica.Source.staleness("sq:maxStaleness", optional(root, "maxStaleness")));
      if (!(value(root, "replicates") instanceof Resource inner
          && assembler.open(inner) instanceof Dataset ranked)) {
        throw new BadInputException("sq:replicates must name an sq:Dataset");
      }
      AssemblerUtils.mergeContext(root, ranked.getContext());
      return new KafkaReplicas().follow(ranked.asDatasetGraph(), source).dataset();
    } catch (SpecQPException e) {
      String name = root.isAnon() ? "an sq:Replica" : FmtUtils.stringForResource(root);
      throw new AssemblerException(root, "In " + name + ": " + e.getMessage(), e);
    }
  }

  private static void refuseUnknownProperties(Resource root) {
    for (Statement statement : root.listProperties().toList()) {
      String iri = statement.getPredicate().getURI();
      if (iri.startsWith(SQ.NS) && !PROPERTIES.contains(iri.substring(SQ.NS.length()))) {
        throw new BadInputException(
            "sq:%s is not a property of sq:Replica, which has sq:%s"
                .formatted(iri.substring(SQ.NS.length()), String.join(", sq:", PROPERTIES)));
      }
    }
  }

  private static String required(Resource root, String name) {
    String text = optional(root, name);
    if (text == null) {
      throw new BadInputException("sq:" + name + " is missing");
    }
    return text;
  }

  private static @Nullable String optional(Resource root, String name) {
    RDFNode value = value(root, name);
    return value == null
        ? null
        : value.isLiteral() ? value.asLiteral().getLexicalForm() : value.toString();
  }

  private static @Nullable RDFNode value(Resource root, String name) {
    List<Statement> values =
        root.listProperties(ResourceFactory.createProperty(SQ.NS + name)).toList();
    if (values.size() > 1) {
      throw new BadInputException("sq:" + name + " takes one value, not " + values.size());
    }
    return values.isEmpty() ? null : values.get(0).getObject();
  }
}
