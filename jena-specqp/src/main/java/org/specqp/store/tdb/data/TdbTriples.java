package org.specqp.store.tdb.data;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongConsumer;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.tdb2.store.NodeIdType;
import org.apache.jena.vocabulary.RDF;
import org.jspecify.annotations.Nullable;
import org.specqp.jena.StoredForms;
import org.specqp.jena.StoredIds;
import org.specqp.store.ScoreSettings;
import org.specqp.store.Terms;
import org.specqp.store.Triples;
import org.specqp.store.tdb.format.Aliases;
import org.specqp.store.tdb.format.IndexRecords;
import org.specqp.util.Budget;

/** One graph of TDB2, read from TDB2's own indexes. */
public final class TdbTriples implements Triples {
  private static final long ALIAS_BYTES = 400;

  private final Source source;
  private final long graph;
  private @Nullable Map<Node, List<Long>> scannedAliases;

  /**
   * What all graphs of one reader share.
   *
   * @param index the index, if it is up to date and may be used
   * @param filter the quads that the reader may see
   */
  public record Source(
      Storage storage,
      Terms terms,
      ScoreSettings settings,
      @Nullable IndexRecords index,
      Predicate<long[]> filter,
      Budget budget) {
    public static Source unrestricted(
        Storage storage, ScoreSettings settings, @Nullable IndexRecords index) {
      return new Source(
          storage, storage.terms(null), settings, index, quad -> true, Budget.unlimited());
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
    Terms terms = terms();
    Node term =
        NodeFactory.createTripleTerm(
            terms.node(subject), terms.node(predicate), terms.node(object));
    if (StoredForms.isPlain(term)) {
      return ids(term);
    }
    Node key = StoredForms.key(term);
    IndexRecords index = source.index();
    if (index != null) {
      return Aliases.read(index, key).stream()
          .mapToLong(Long::longValue)
          .filter(id -> StoredForms.key(terms.node(id)).equals(key))
          .toArray();
    }
    if (scannedAliases == null) {
      scannedAliases = scanAliases();
    }
    return LongStream.concat(
            LongStream.of(ids(key)),
            scannedAliases.getOrDefault(key, List.of()).stream().mapToLong(Long::longValue))
        .toArray();
  }

  long graph() {
    return graph;
  }

  ScoreSettings settings() {
    return source.settings();
  }

  long[] ids(Node term) {
    return source.storage().ids(term);
  }

  @Override
  public long[] spellings(long object) {
    boolean isDecimal = object < 0 && TdbTerms.decode(object).type() == NodeIdType.XSD_DECIMAL;
    return isDecimal
        ? StoredIds.ofDecimal(terms().node(object)).stream().mapToLong(TdbTerms::encode).toArray()
        : new long[] {object};
  }

  /** Reads all annotations, to find the triple terms that their keys do not lead to. */
  private Map<Node, List<Long>> scanAliases() {
    Map<Node, List<Long>> aliases = new HashMap<>();
    LongConsumer note =
        id -> {
          Node key = aliasKey(id);
          if (key != null && LongStream.of(ids(key)).noneMatch(found -> found == id)) {
            source.budget().charge(ALIAS_BYTES);
            aliases.computeIfAbsent(key, absent -> new ArrayList<>(1)).add(id);
          }
        };
    visit(
        Terms.ANY,
        terms().id(RDF.Nodes.reifies),
        Terms.ANY,
        (s, p, o) -> {
          note.accept(o);
          return true;
        });
    for (Node property : source.settings().properties()) {
      visit(
          Terms.ANY,
          terms().id(property),
          Terms.ANY,
          (s, p, o) -> {
            note.accept(s);
            return true;
          });
    }
    return aliases;
  }

  /**
   * Returns the key of a triple term that may have other spellings, and null for any other term.
   */
  @Nullable Node aliasKey(long id) {
    Node term = terms().isTripleTerm(id) ? terms().node(id) : null;
    return term == null || StoredForms.isPlain(term) ? null : StoredForms.key(term);
  }
}
