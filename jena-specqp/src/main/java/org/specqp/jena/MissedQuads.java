package org.specqp.jena;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.jena.atlas.lib.tuple.Tuple;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.tdb2.store.DatasetGraphTDB;
import org.apache.jena.tdb2.store.NodeId;
import org.apache.jena.tdb2.store.nodetable.NodeTable;
import org.apache.jena.tdb2.store.nodetupletable.NodeTupleTable;

/**
 * Finds the stored quads that read as a given one, but that TDB2 may not find by it: {@link
 * StoredIds} and {@link StoredForms} say why. In Jena 5.6.0 and 6.2.0, deleting such a quad
 * succeeds and changes nothing, so a score written {@code 0.90} could never be lowered.
 */
public final class MissedQuads {
  private final DatasetGraphTDB storage;
  private final NodeTupleTable table;
  private final List<Tuple<NodeId>> found = new ArrayList<>(1);

  /**
   * Looks for the matches of a pattern, in the thread's transaction.
   *
   * @param mayScan whether to read a subject's or a predicate's quads where nothing else helps
   */
  public MissedQuads(DatasetGraphTDB storage, Quad pattern, boolean mayScan) {
    this.storage = storage;
    boolean inDefault = pattern.isTriple() || pattern.isDefaultGraph();
    this.table =
        (inDefault ? storage.getTripleTable() : storage.getQuadTable()).getNodeTupleTable();
    List<Node> terms =
        Arrays.asList(
                pattern.getGraph(),
                pattern.getSubject(),
                pattern.getPredicate(),
                pattern.getObject())
            .subList(inDefault ? 1 : 0, 4);
    List<List<NodeId>> ids = terms.stream().map(this::knownIds).toList();
    find(ids, new NodeId[terms.size()], 0, found::add);
    if (found.isEmpty() && mayScan) {
      scan(terms, ids);
    }
  }

  /** Tells whether TDB2 may miss a match of this pattern, which is rare and cheap to rule out. */
  public static boolean arePossible(Quad pattern) {
    Node object = pattern.getObject();
    return pattern.getSubject().isTripleTerm()
        || object.isTripleTerm()
        || StoredForms.isDecimal(object)
        || hasUnlistedIds(object);
  }

  private static boolean hasUnlistedIds(Node term) {
    return term.isLiteral()
        ? !term.getLiteralLanguage().isEmpty() || StoredForms.isStoredByValue(term)
        : !StoredForms.isPlain(term);
  }

  private List<NodeId> knownIds(Node term) {
    // The cache knows the id of a term that was read a moment ago, in whatever spelling.
    Set<NodeId> ids = new LinkedHashSet<>(List.of(table.getNodeTable().getNodeIdForNode(term)));
    if (term.isLiteral() || term.isTripleTerm()) {
      ids.addAll(new StoredIds(storage).of(term));
    }
    return ids.stream().filter(id -> !NodeId.isDoesNotExist(id)).toList();
  }

  private void scan(List<Node> terms, List<List<NodeId>> known) {
    int subject = terms.size() - 3;
    boolean isNarrow = terms.get(subject).isURI() || terms.get(subject).isBlank();
    List<List<NodeId>> ids = new ArrayList<>(known);
    List<Integer> open = new ArrayList<>();
    for (int column = subject; column < terms.size(); column++) {
      if (hasUnlistedIds(terms.get(column)) && (isNarrow || known.get(column).isEmpty())) {
        ids.set(column, List.of(NodeId.NodeIdAny));
        open.add(column);
      }
    }
    if (!open.isEmpty()) {
      NodeTable nodes = table.getNodeTable();
      find(
          ids,
          new NodeId[terms.size()],
          0,
          tuple -> {
            if (open.stream()
                .allMatch(
                    column ->
                        terms.get(column).equals(nodes.getNodeForNodeId(tuple.get(column))))) {
              found.add(tuple);
            }
          });
    }
  }

  /** Tries each combination of the ids, from one column on. */
  private void find(
      List<List<NodeId>> ids, NodeId[] chosen, int column, Consumer<Tuple<NodeId>> action) {
    if (column == chosen.length) {
      table.find(chosen.clone()).forEachRemaining(action);
      return;
    }
    for (NodeId id : ids.get(column)) {
      chosen[column] = id;
      find(ids, chosen, column + 1, action);
    }
  }

  public boolean exist() {
    return !found.isEmpty();
  }

  /** Deletes them by their ids, whether or not they are still there. */
  public void delete() {
    if (exist()) {
      storage.getTxnSystem().getThreadTransaction().ensureWriteTxn();
      found.forEach(table.getTupleTable()::delete);
    }
  }
}
