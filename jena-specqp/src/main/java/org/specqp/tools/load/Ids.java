package org.specqp.tools.load;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.specqp.util.RecordCursor;
import org.specqp.util.RecordFile;
import org.specqp.util.RecordSorter;

/** A load as ids, on disk: in each file, one run for each of the {@link Encoder}'s epochs. */
final class Ids implements AutoCloseable {
  /** Spreads ids over a table without making two equal. */
  static final long SCATTER = 0x9E3779B97F4A7C15L;

  private final Path scratch;
  private final RecordSorter hashes;
  private final List<Long> epochEnds = new ArrayList<>();
  private RecordFile triples;
  private RecordFile quads;
  private RecordFile parts;

  Ids(Path scratch, int runRecords) {
    this.scratch = scratch;
    this.hashes = new RecordSorter(scratch, runRecords);
    this.triples = new RecordFile(scratch);
    this.quads = new RecordFile(scratch);
    this.parts = new RecordFile(scratch);
  }

  /** The two halves of each term's hash, and its id. */
  RecordSorter hashes() {
    return hashes;
  }

  /** Subject, predicate and object. */
  RecordFile triples() {
    return triples;
  }

  /** Subject, predicate, object and graph. */
  RecordFile quads() {
    return quads;
  }

  /** Triple terms in the order of their ids, each with its subject, predicate and object. */
  RecordFile parts() {
    return parts;
  }

  int epochs() {
    return epochEnds.size();
  }

  /** Ends an epoch, all of whose ids are below an offset. */
  void endEpoch(long offset) {
    epochEnds.add(offset);
    List.of(triples, quads, parts).forEach(RecordFile::endRun);
  }

  /** Rewrites the files, given each later id of a term with its first, in ascending order. */
  void withoutRepeats(RecordCursor repeats) {
    try (RecordFile oldTriples = triples;
        RecordFile oldQuads = quads;
        RecordFile oldParts = parts) {
      triples = new RecordFile(scratch);
      quads = new RecordFile(scratch);
      parts = new RecordFile(scratch);
      boolean more = repeats.next();
      for (int epoch = 0; epoch < epochs(); epoch++) {
        IdTable firstIds = new IdTable();
        for (; more && repeats.record()[0] < epochEnds.get(epoch); more = repeats.next()) {
          firstIds.putIfAbsent(repeats.record()[0] * SCATTER, 0, repeats.record()[1]);
        }
        copy(oldTriples.run(epoch), firstIds, triples, false);
        copy(oldQuads.run(epoch), firstIds, quads, false);
        copy(oldParts.run(epoch), firstIds, parts, true);
      }
    }
  }

  private static void copy(RecordCursor run, IdTable firstIds, RecordFile target, boolean keyed) {
    while (run.next()) {
      long[] ids = run.record();
      long first = first(ids[0], firstIds);
      if (!keyed || first == ids[0]) {
        target.add(
            first, first(ids[1], firstIds), first(ids[2], firstIds), first(ids[3], firstIds));
      }
    }
    target.endRun();
  }

  private static long first(long id, IdTable firstIds) {
    long first = id > 0 ? firstIds.get(id * SCATTER, 0) : IdTable.ABSENT;
    return first == IdTable.ABSENT ? id : first;
  }

  @Override
  public void close() {
    hashes.close();
    List.of(triples, quads, parts).forEach(RecordFile::close);
  }
}
