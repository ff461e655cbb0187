package org.specqp.dataset.assembler;

import java.io.File;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.jena.assembler.JA;
import org.apache.jena.atlas.lib.IRILib;
import org.apache.jena.graph.Node;
import org.apache.jena.rdf.model.RDFNode;
import org.apache.jena.rdf.model.Resource;
import org.apache.jena.rdf.model.Statement;
import org.apache.jena.vocabulary.RDF;
import org.specqp.dataset.RankedDataset;
import org.specqp.store.ScoreSettings;
import org.specqp.store.Scores;
import org.specqp.tools.file.RdfFiles;

/** Checks the local files that Jena's assembler reads into a ranked dataset, as Jena does not. */
final class AssemblerData {
  private static final int EXAMPLES = 10;

  private final Set<Path> files = new TreeSet<>();

  AssemblerData(Resource dataset) {
    collect(dataset, new HashSet<>());
  }

  private void collect(Resource description, Set<Resource> seen) {
    if (!seen.add(description)) {
      return;
    }
    for (Statement statement : description.listProperties().toList()) {
      RDFNode value = statement.getObject();
      if (List.of(JA.data, JA.externalContent).contains(statement.getPredicate())) {
        String name = value.isLiteral() ? value.asLiteral().getLexicalForm() : value.toString();
        File file = new File(name.startsWith("file:") ? IRILib.IRIToFilename(name) : name);
        if (file.isFile()) {
          files.add(file.toPath());
        }
      } else if (value.isResource() && !statement.getPredicate().equals(RDF.type)) {
        collect(value.asResource(), seen);
      }
    }
  }

  void requireValidText() {
    files.forEach(RdfFiles::requireValidText);
  }

  /** Describes the first invalid scores that the files brought; call it in a transaction. */
  List<String> invalidScores(RankedDataset data) {
    if (files.isEmpty()) {
      return List.of();
    }
    ScoreSettings scores = data.scoreSettings();
    String source = files.stream().map(Path::toString).collect(Collectors.joining(" or "));
    return Stream.concat(scores.properties().stream(), Stream.ofNullable(scores.subjectProperty()))
        .flatMap(property -> data.stream(Node.ANY, Node.ANY, property, Node.ANY))
        .filter(quad -> Scores.parse(quad.getObject()) == Scores.ABSENT)
        .flatMap(quad -> Stream.ofNullable(data.problem(quad.getGraph(), quad.asTriple())))
        .limit(EXAMPLES)
        .map(
            problem ->
                "%s: %s, which is treated as absent: %s".formatted(source, problem, Scores.ADVICE))
        .toList();
  }
}
