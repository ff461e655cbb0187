package org.specqp.jena;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.jena.dboe.base.record.Record;
import org.apache.jena.dboe.index.Index;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.riot.out.NodeFmtLib;
import org.apache.jena.tdb2.store.DatasetGraphTDB;
import org.apache.jena.tdb2.store.NodeId;
import org.apache.jena.tdb2.store.NodeIdFactory;
import org.apache.jena.tdb2.store.NodeIdType;
import org.apache.jena.tdb2.store.nodetable.NodeTable;
import org.apache.jena.tdb2.store.nodetable.NodeTableTRDF;
import org.apache.jena.tdb2.store.value.DecimalNode56;

/**
 * In TDB2 a term that was read does not always lead back to its id.
 *
 * <ul>
 *   <li>Jena 5.6.0 keeps the trailing zeros of {@code 0.90} in its id, and reads it as {@code 0.9}.
 *       Jena 6.2.0 cannot name that id at all.
 *   <li>A triple term is filed under a hash of its text, which changed in Jena 5.3 and again in
 *       5.4. Jena 5.6.0 and 6.2.0 find an older one only while it happens to be cached.
 * </ul>
 *
 * <p>This finds every such id, and does not depend on the cache.
 */
public final class StoredIds {
  private final NodeTable table;

  public StoredIds(DatasetGraphTDB storage) {
    this.table = storage.getTripleTable().getNodeTupleTable().getNodeTable().baseNodeTable();
  }

  /** Returns the ids that a term may have in triples. Call it in a transaction. */
  public List<NodeId> of(Node term) {
    List<NodeId> ids = new ArrayList<>(ofDecimal(term));
    NodeId inline = ids.isEmpty() ? NodeId.inline(term) : null;
    NodeId id = inline != null ? inline : table.getNodeIdForNode(term);
    if (!NodeId.isDoesNotExist(id)) {
      ids.add(id);
    }
    ids.addAll(older(term));
    return ids;
  }

  /** Returns the ids of a decimal with each number of trailing zeros; none for any other term. */
  public static List<NodeId> ofDecimal(Node term) {
    List<NodeId> ids = new ArrayList<>();
    BigDecimal value = StoredForms.decimalValue(term);
    if (value != null) {
      for (int scale = Math.max(0, value.stripTrailingZeros().scale()); ; scale++) {
        DecimalNode56 packed = DecimalNode56.valueOf(value.setScale(scale));
        if (packed == null) {
          break;
        }
        ids.add(NodeIdFactory.createValue(NodeIdType.XSD_DECIMAL, packed.pack()));
      }
    }
    return ids;
  }

  /** Returns the ids that Jena 5.3 and earlier gave a triple term. */
  public List<NodeId> older(Node term) {
    if (!term.isTripleTerm() || !(table instanceof NodeTableTRDF file)) {
      return List.of();
    }
    Set<String> texts = new LinkedHashSet<>(List.of(quoted(term, NodeFmtLib::strNT)));
    if (!StoredForms.isPlain(term)) {
      texts.add(quoted(term, NodeFmtLib::strTTL));
    }
    Index hashes = file.getIndex();
    List<NodeId> ids = new ArrayList<>(0);
    for (String text : texts) {
      byte[] hash = DigestUtils.md5(text + "|||tripleTerm");
      Record found = hashes.find(hashes.getRecordFactory().create(hash));
      if (found != null) {
        ids.add(NodeIdFactory.get(found.getValue()));
      }
    }
    return ids;
  }

  private static String quoted(Node term, Function<Node, String> format) {
    if (!term.isTripleTerm()) {
      return format.apply(term);
    }
    Triple triple = term.getTriple();
    return "<< "
        + quoted(triple.getSubject(), format)
        + " "
        + quoted(triple.getPredicate(), format)
        + " "
        + quoted(triple.getObject(), format)
        + " >>";
  }
}
