package org.specqp.host;

import java.util.Objects;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.riot.thrift.ThriftConvert;
import org.apache.jena.riot.thrift.wire.RDF_Term;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.tdb2.store.NodeId;
import org.specqp.dataset.RankedDataset;
import org.specqp.jena.StoredForms;

/** What a host that applies writes itself, as a replica does, has to know of a ranked dataset. */
public final class Writes {
  private Writes() {}

  /**
   * Checks the thread's write transaction as its commit would, and leaves it open.
   *
   * @throws BadInputException if it brings an invalid score or rule
   */
  public static void check(DatasetGraph ranked) {
    Objects.requireNonNull(RankedDataset.find(ranked)).checkCommit();
  }

  /** Describes where triples get their scores, with what the index remembers filled in. */
  public static String scoreSettings(DatasetGraph ranked) {
    return Objects.requireNonNull(RankedDataset.find(ranked)).scoreSettings().toString();
  }

  /** Returns the form of a term that is the same before and after TDB2 has stored or copied it. */
  public static Node storedForm(Node term) {
    return hasSeveralIds(term) ? StoredForms.key(term) : StoredForms.canonical(term);
  }

  /** Tells whether TDB2 may hold terms of this stored form under more than one id. */
  public static boolean hasSeveralIds(Node term) {
    if (term.isTripleTerm()) {
      Triple triple = term.getTriple();
      return StoredForms.varies(triple.getSubject()) || StoredForms.varies(triple.getObject());
    }
    return StoredForms.isDecimal(term)
        || (StoredForms.varies(term)
            && NodeId.inline(term) == null
            && ThriftConvert.toThriftValue(term, new RDF_Term()));
  }
}
