package org.specqp.dataset.assembler;

import java.util.ArrayList;
import java.util.List;
import org.apache.jena.assembler.Assembler;
import org.apache.jena.assembler.exceptions.AssemblerException;
import org.apache.jena.query.Dataset;
import org.apache.jena.rdf.model.Resource;
import org.apache.jena.rdf.model.ResourceFactory;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.assembler.AssemblerUtils;
import org.apache.jena.sparql.core.assembler.DatasetAssembler;
import org.apache.jena.sparql.util.FmtUtils;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.specqp.BadInputException;
import org.specqp.SQ;
import org.specqp.Settings;
import org.specqp.SpecQPException;
import org.specqp.dataset.RankedDataset;
import org.specqp.rank.rules.RuleReader;
import org.specqp.store.tdb.IndexState;

/** Builds the {@code sq:Dataset} of an assembler file, for Fuseki and embedded users alike. */
public final class RankedDatasetAssembler extends DatasetAssembler {
  private static final Logger LOG = LoggerFactory.getLogger(RankedDatasetAssembler.class);

  /** Makes {@code sq:Dataset} known to Jena's assembler. */
  public static void register() {
    AssemblerUtils.registerDataset(
        ResourceFactory.createResource(SQ.DATASET), new RankedDatasetAssembler());
  }

  @Override
  protected DatasetGraph createDataset(Assembler assembler, Resource root) {
    String name = root.isAnon() ? "an sq:Dataset" : FmtUtils.stringForResource(root);
    try {
      AssemblerProperties description = new AssemblerProperties(root);
      // Every setting is checked before the base is opened, which may create a database.
      Settings settings = description.settings();
      AssemblerData files = new AssemblerData(description.base());
      files.requireValidText();
      if (!(assembler.open(description.base()) instanceof Dataset base)) {
        throw new BadInputException("sq:dataset must be a dataset, such as a tdb2:DatasetTDB2");
      }
      RankedDataset ranked =
          RankedDataset.wrap(
              base.asDatasetGraph(), SavedSetup.under(settings, base.asDatasetGraph()));
      AssemblerUtils.mergeContext(root, ranked.getContext());
      ranked.read(() -> doubts(ranked, files).forEach(doubt -> LOG.warn("In {}: {}", name, doubt)));
      return ranked;
    } catch (SpecQPException e) {
      throw new AssemblerException(root, "In " + name + ": " + e.getMessage(), e);
    }
  }

  private static List<String> doubts(RankedDataset ranked, AssemblerData files) {
    List<String> doubts = new ArrayList<>();
    // An index reports its own invalid scores.
    if (ranked.indexState() == IndexState.NONE) {
      doubts.addAll(files.invalidScores(ranked));
    }
    ranked
        .settings()
        .rulesGraph()
        .flatMap(iri -> RuleReader.warningOfEmptyGraph(ranked, iri))
        .ifPresent(warning -> doubts.add("sq:rulesGraph " + warning));
    return doubts;
  }
}
