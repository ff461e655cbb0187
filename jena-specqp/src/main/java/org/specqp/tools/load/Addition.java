package org.specqp.tools.load;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.jena.graph.Node;
import org.apache.jena.riot.system.PrefixMap;
import org.apache.jena.riot.system.PrefixMapFactory;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.tdb2.store.DatasetGraphSwitchable;
import org.apache.jena.tdb2.sys.TDBInternal;
import org.jspecify.annotations.Nullable;
import org.specqp.LoadListener;
import org.specqp.jena.NodeFile;
import org.specqp.store.ScoreSettings;
import org.specqp.store.tdb.DiskRoom;

/**
 * Takes statements for a database that exists. A few stay in memory, to be added in a transaction.
 * Once they are many, they are sorted and merged with the data into a new storage. Their number
 * decides, since the size of a compressed file or a stream says little.
 */
final class Addition implements Loader.Target, AutoCloseable {
  /**
   * A transaction copies about a block for each statement, so one statement for so many live bytes
   * leaves a few percent of garbage. A merge leaves none, but rewrites the whole database.
   */
  private static final long LIVE_BYTES_PER_STATEMENT = 128 << 10;

  /** A generous guess at the heap that a statement takes, besides its literal. */
  private static final int STATEMENT_BYTES = 1024;

  private final DatasetGraphSwitchable container;
  private final ScoreSettings scores;
  private final LoadListener listener;
  private final BulkLoad.Memory memory;
  private final long mostKept;
  private final List<Quad> kept = new ArrayList<>();
  private final PrefixMap prefixes;
  private final PrefixMap known;
  private long heapLeft = Runtime.getRuntime().maxMemory() / 4;
  private boolean holding;
  private @Nullable NextStorage next;
  private @Nullable BulkLoad merge;

  Addition(
      DatasetGraphSwitchable container,
      ScoreSettings scores,
      LoadListener listener,
      BulkLoad.Memory memory) {
    this.container = container;
    this.scores = scores;
    this.listener = listener;
    this.memory = memory;
    this.mostKept =
        Math.max(memory.statements(), DiskUsage.of(container).live() / LIVE_BYTES_PER_STATEMENT);
    this.known = container.calculateRead(() -> PrefixMapFactory.create(container.prefixes()));
    this.prefixes = PrefixMapFactory.create(known);
  }

  @Override
  public void add(Quad quad) {
    if (merge != null) {
      merge.add(quad);
      return;
    }
    kept.add(quad);
    Node object = quad.getObject();
    heapLeft -=
        STATEMENT_BYTES + (object.isLiteral() ? 2L * object.getLiteralLexicalForm().length() : 0);
    if (kept.size() > mostKept || heapLeft < 0) {
      try {
        beginMerge();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  private void beginMerge() throws IOException {
    next = new NextStorage(container);
    container.startReadOnlyDatabase();
    holding = true;
    listener.note("this is much to add, so it is merged with the data into new files");
    merge = BulkLoad.onto(next.old(), next.folder(), scores, listener, memory);
    kept.forEach(merge::add);
    kept.clear();
  }

  boolean isMerge() {
    return merge != null;
  }

  /** Ends a merge, which leaves the database indexed. */
  DatabaseLoad.Outcome merge(Loader.Reading reading) throws IOException {
    if (merge == null || next == null) {
      throw new IllegalStateException("The statements are few");
    }
    merge.prefixes().putAll(declared());
    DatabaseLoad.Outcome outcome = merge.finish(reading::finish);
    next.takeOver(scores);
    return outcome;
  }

  /** Adds the few statements in one transaction, and returns how many were read. */
  long commit(Loader.Reading reading) {
    DiskRoom.of(container).require(kept.size());
    return container.calculateWrite(
        () -> {
          NodeFile.realign(TDBInternal.requireStorage(container));
          kept.forEach(container::add);
          container.prefixes().putAll(declared());
          return reading.finish(container);
        });
  }

  private PrefixMap declared() {
    PrefixMap declared = PrefixMapFactory.create();
    prefixes.forEach(
        (prefix, iri) -> {
          if (!iri.equals(known.get(prefix))) {
            declared.add(prefix, iri);
          }
        });
    return declared;
  }

  @Override
  public PrefixMap prefixes() {
    return prefixes;
  }

  @Override
  public boolean isTdb2() {
    return true;
  }

  @Override
  public void close() throws IOException {
    if (holding) {
      container.finishReadOnlyDatabase();
    }
    try (NextStorage unusedStorage = next;
        BulkLoad unusedLoad = merge) {
      kept.clear();
    }
  }
}
