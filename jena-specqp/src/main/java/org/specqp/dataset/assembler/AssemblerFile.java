package org.specqp.dataset.assembler;

import java.nio.file.Path;
import java.util.List;
import org.apache.jena.assembler.exceptions.AssemblerException;
import org.apache.jena.query.Dataset;
import org.apache.jena.query.DatasetFactory;
import org.apache.jena.rdf.model.Model;
import org.apache.jena.rdf.model.ModelFactory;
import org.apache.jena.rdf.model.Resource;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.core.assembler.AssemblerUtils;
import org.apache.jena.vocabulary.RDF;
import org.specqp.BadInputException;
import org.specqp.SQ;
import org.specqp.tools.file.RdfFiles;

/** An assembler or Fuseki configuration, read with the same care as a data file. */
public record AssemblerFile(Path file, Model model) {
  public static AssemblerFile read(Path file) {
    Model model = ModelFactory.createDefaultModel();
    RdfFiles.parse(
        file,
        new RdfFiles.Sink() {
          @Override
          public void quad(Quad quad, long line) {
            model.getGraph().add(quad.asTriple());
          }

          @Override
          public void prefix(String prefix, String iri) {
            model.setNsPrefix(prefix, iri);
          }
        });
    return new AssemblerFile(file, AssemblerUtils.prepareForAssembler(model));
  }

  /** Returns the descriptions of type {@code sq:Dataset}. */
  public List<Resource> rankedDatasets() {
    return model.listSubjectsWithProperty(RDF.type, model.createResource(SQ.DATASET)).toList();
  }

  /** Builds the file's one {@code sq:Dataset}. */
  public Dataset open() {
    List<Resource> ranked = rankedDatasets();
    if (ranked.size() != 1) {
      throw new BadInputException(
          file + ": it must describe one sq:Dataset, but has " + ranked.size());
    }
    try {
      return DatasetFactory.assemble(ranked.get(0));
    } catch (AssemblerException e) {
      throw mistake(e);
    }
  }

  /** Returns a failure to build something from this file as an error that names the file. */
  public BadInputException mistake(RuntimeException failure) {
    return new BadInputException(file + ": " + failure.getMessage(), failure);
  }
}
