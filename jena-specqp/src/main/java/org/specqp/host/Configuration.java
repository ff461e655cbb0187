package org.specqp.host;

import java.nio.file.Path;
import java.util.List;
import org.apache.jena.assembler.Assembler;
import org.apache.jena.query.Dataset;
import org.apache.jena.rdf.model.Model;
import org.apache.jena.rdf.model.Resource;
import org.specqp.BadInputException;
import org.specqp.dataset.assembler.AssemblerFile;
import org.specqp.dataset.assembler.RankedDatasetAssembler;

/** An assembler or Fuseki file, read with the same care as a data file. */
public final class Configuration {
  private final AssemblerFile file;

  public Configuration(Path path) {
    this.file = AssemblerFile.read(path);
  }

  /** Builds an {@code sq:Dataset}, for an assembler that has taken the place of the library's. */
  public static Object assemble(
      Assembler assembler, Resource root, org.apache.jena.assembler.Mode mode) {
    return new RankedDatasetAssembler().open(assembler, root, mode);
  }

  public Model model() {
    return file.model();
  }

  /** Returns the descriptions of type {@code sq:Dataset}. */
  public List<Resource> rankedDatasets() {
    return file.rankedDatasets();
  }

  /** Builds the file's one {@code sq:Dataset}. */
  public Dataset open() {
    return file.open();
  }

  /** Returns a failure to build something from this file as an error that names the file. */
  public BadInputException mistake(RuntimeException failure) {
    return file.mistake(failure);
  }
}
