package org.specqp.tools.load;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.apache.jena.atlas.lib.Bytes;
import org.apache.jena.atlas.lib.tuple.Tuple;
import org.apache.jena.atlas.lib.tuple.TupleFactory;
import org.apache.jena.dboe.base.record.Record;
import org.apache.jena.dboe.index.Index;
import org.apache.jena.tdb2.lib.NodeLib;
import org.apache.jena.tdb2.store.DatasetGraphTDB;
import org.apache.jena.tdb2.store.NodeId;
import org.apache.jena.tdb2.store.nodetable.NodeTableTRDF;
import org.apache.jena.tdb2.store.tupletable.TupleTable;
import org.specqp.jena.NodeFileReader;
import org.specqp.store.tdb.data.TdbTerms;
import org.specqp.util.RecordCursor;

/**
 * Brings a copy of a storage up to date with the commits that came while it was made. It compares
 * versions of the trees, so it sees every kind of write, and reads only what they changed.
 */
final class CatchUp {
  private final DatasetGraphTDB original;
  private final Renumbering ids;
  private final StoredTree copiedTerms;

  /**
   * The hashes of terms that TDB2 reads back in another spelling than it filed them under, such as
   * a triple term with {@code 01}.
   */
  private final Map<Long, byte[]> oddHashes = new HashMap<>();

  private StoredData applied;

  CatchUp(LiveData copied) {
    this.applied = copied.commit();
    this.original = applied.storage();
    this.copiedTerms = applied.terms();
    this.ids = copied.ids();
  }

  boolean isBehind() {
    return !StoredData.latest(original).equals(applied);
  }

  /** Applies what is new in one transaction, and returns the number of statements changed. */
  long applyTo(DatasetGraphTDB copy) {
    return original.calculateRead(
        () -> {
          StoredData latest = StoredData.latest(original);
          long changes =
              latest.equals(applied) ? 0 : copy.calculateWrite(new Round(latest, copy)::run);
          applied = latest;
          return changes;
        });
  }

  private final class Round {
    private final StoredData latest;
    private final DatasetGraphTDB copy;
    private final NodeTableTRDF from = StoredTree.terms(StoredData.tables(original).get(0));
    private final NodeFileReader reader = new NodeFileReader(from.getData());
    private final NodeTableTRDF to;

    Round(StoredData latest, DatasetGraphTDB copy) {
      this.latest = latest;
      this.copy = copy;
      this.to = StoredTree.terms(StoredData.tables(copy).get(0));
    }

    long run() {
      latest.copyPrefixesTo(copy);
      long changes = 0;
      for (int i = 0; i < 2; i++) {
        StoredTree before = applied.statements().get(i);
        StoredTree after = latest.statements().get(i);
        TupleTable table = StoredData.tables(copy).get(i).getTupleTable();
        Union both =
            new Union(before.recordsNotSharedWith(after), after.recordsNotSharedWith(before));
        while (both.next()) {
          if (both.isOnlyLeft()) {
            table.delete(tuple(both.record(), table));
            changes++;
          } else if (both.isOnlyRight()) {
            table.add(tuple(both.record(), table));
            changes++;
          }
        }
      }
      return changes;
    }

    private Tuple<NodeId> tuple(long[] record, TupleTable table) {
      NodeId[] fields = new NodeId[table.getTupleLen()];
      Arrays.setAll(fields, i -> TdbTerms.decode(newId(record[i])));
      return table.getIndex(0).getMapping().unmap(TupleFactory.create(fields));
    }

    /** Copies the term if it is newer than the copy, or was unused then. */
    private long newId(long id) {
      long moved = ids.of(id);
      if (moved != Renumbering.DROPPED) {
        return moved;
      }
      byte[] hash = hash(id);
      long known = find(to.getIndex(), hash);
      if (known != Renumbering.DROPPED) {
        return known;
      }
      long offset = to.getData().write(reader.bytes(id));
      to.getIndex().insert(new Record(hash, Bytes.packLong(offset)));
      return offset;
    }

    private byte[] hash(long id) {
      byte[] guess = guess(id);
      if (find(from.getIndex(), guess) == id) {
        return guess;
      }
      // Most likely the term is new. All terms are read at most once, since that finds them all.
      if (!oddHashes.containsKey(id)) {
        noteOddHashes(latest.terms().recordsNotSharedWith(copiedTerms));
      }
      if (!oddHashes.containsKey(id)) {
        noteOddHashes(copiedTerms.records());
      }
      return Objects.requireNonNull(oddHashes.get(id), "A stored term has no hash");
    }

    private byte[] guess(long id) {
      return NodeLib.hash(reader.read(id)).getBytes();
    }

    private void noteOddHashes(RecordCursor terms) {
      while (terms.next()) {
        long[] term = terms.record();
        if (ids.of(term[2]) == Renumbering.DROPPED) {
          byte[] hash = ByteBuffer.allocate(16).putLong(term[0]).putLong(term[1]).array();
          if (!Arrays.equals(hash, guess(term[2]))) {
            oddHashes.put(term[2], hash);
          }
        }
      }
    }

    private long find(Index hashes, byte[] hash) {
      Record found = hashes.find(hashes.getRecordFactory().create(hash));
      return found == null ? Renumbering.DROPPED : Bytes.getLong(found.getValue());
    }
  }
}
