package org.specqp.arq;

import org.apache.jena.assembler.Assembler;
import org.apache.jena.assembler.exceptions.AssemblerException;
import org.apache.jena.query.Dataset;
import org.apache.jena.rdf.model.Resource;
import org.apache.jena.rdf.model.ResourceFactory;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.assembler.AssemblerUtils;
import org.apache.jena.sparql.core.assembler.DatasetAssembler;
import org.apache.jena.sparql.util.FmtUtils;
import org.specqp.BadInputException;
import org.specqp.SQ;
import org.specqp.Settings;
import org.specqp.SpecQPException;

/** Builds the {@code sq:Dataset} of an assembler file, for Fuseki and embedded users alike. */
public final class RankedDatasetAssembler extends DatasetAssembler {
  /** Makes {@code sq:Dataset} known to Jena's assembler. */
  public static void register() {
    AssemblerUtils.registerDataset(
        ResourceFactory.createResource(SQ.DATASET), new RankedDatasetAssembler());
  }

  @Override
  protected DatasetGraph createDataset(Assembler assembler, Resource root) {
    try {
      AssemblerProperties description = new AssemblerProperties(root);
      // Every setting is checked before the base is opened, which may create a database.
      Settings settings = description.settings();
      if (!(assembler.open(description.base()) instanceof Dataset base)) {
        throw new BadInputException("sq:dataset must be a dataset, such as a tdb2:DatasetTDB2");
      }
      DatasetGraph ranked = RankedDataset.wrap(base.asDatasetGraph(), settings);
      AssemblerUtils.mergeContext(root, ranked.getContext());
      return ranked;
    } catch (SpecQPException e) {
      String name = root.isAnon() ? "an sq:Dataset" : FmtUtils.stringForResource(root);
      throw new AssemblerException(root, "In " + name + ": " + e.getMessage(), e);
    }
  }
}
