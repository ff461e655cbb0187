package org.specqp.store.tdb.data;

import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.jena.graph.Node;
import org.jspecify.annotations.Nullable;
import org.specqp.store.Budget;
import org.specqp.store.StoredForms;
import org.specqp.store.Terms;
import org.specqp.store.Triples;
import org.specqp.store.tdb.format.IndexTree;

/** One graph of TDB2, read from TDB2's own indexes. */
public final class TdbTriples implements Triples {
  private final Source source;
  private final long graph;
  private @Nullable Map<Node, List<Long>> scannedAliases;

  /**
   * What all graphs of one reader share.
   *
   * @param tree the index, if it is up to date and may be used
   * @param filter the quads that the reader may see
   */
  public record Source(
      Storage storage,
      Terms terms,
      @Nullable IndexTree tree,
      Predicate<long[]> filter,
      Budget budget) {
    public static Source unrestricted(Storage storage, @Nullable IndexTree tree) {
      return new Source(storage, storage.terms(null), tree, quad -> true, Budget.unlimited());
    }
  }

  public TdbTriples(Source source, long graph) {
    this.source = source;
    this.graph = graph;
  }

  @Override
  public Terms terms() {
    return source.terms();
  }

  @Override
  public boolean visit(long subject, long predicate, long object, Visitor visitor) {
    return source
        .storage()
        .visit(
            graph,
            subject,
            predicate,
            object,
            quad -> {
              source.budget().tick();
              return !source.filter().test(quad) || visitor.accept(quad[1], quad[2], quad[3]);
            });
  }

  @Override
  public long[] termsFor(long subject, long predicate, long object) {
    return StoredForms.termsFor(terms(), subject, predicate, object, this::aliases);
  }

  private List<Long> aliases(Node key) {
    IndexTree tree = source.tree();
    if (tree != null) {
      return tree.aliases(key);
    }
    if (scannedAliases == null) {
      scannedAliases = StoredForms.scanAliases(this, source.budget());
    }
    return scannedAliases.getOrDefault(key, List.of());
  }
}
