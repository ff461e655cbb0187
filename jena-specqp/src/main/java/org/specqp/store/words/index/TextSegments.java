package org.specqp.store.words.index;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.PrimitiveIterator;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.jena.graph.Node;
import org.apache.jena.query.QueryCancelledException;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.tokenattributes.CharTermAttribute;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.FieldType;
import org.apache.lucene.document.NumericDocValuesField;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexOptions;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.LogByteSizeMergePolicy;
import org.apache.lucene.store.Directory;
import org.jspecify.annotations.Nullable;
import org.specqp.jena.NodeFileReader;
import org.specqp.store.words.TermText;
import org.specqp.util.Budget;

/**
 * One commit of the Lucene index, with a document for each term below {@code end} that has words.
 * Documents are only ever appended, in the order of their ids, so each keeps its number.
 *
 * @param reader null if nothing has been indexed
 */
record TextSegments(Directory directory, @Nullable DirectoryReader reader, long end) {
  static final String WORDS = "words";
  static final String TERM = "term";

  /** Files of any other format are made anew. */
  private static final String FORMAT = "1";

  /**
   * A batch ends at either limit. Larger ones take more memory, and smaller ones more handovers.
   */
  private static final int BATCH_TERMS = 8192;

  private static final long BATCH_BYTES = 1 << 20;
  private static final int BATCHES_UNDER_WAY = 4;

  /**
   * Returns what a directory holds for these terms, which is nothing if it is not to be trusted.
   */
  static TextSegments open(Directory directory, TermTable terms) {
    try {
      DirectoryReader reader = DirectoryReader.open(directory);
      Map<String, String> stamp = reader.getIndexCommit().getUserData();
      long end = Long.parseLong(stamp.getOrDefault("end", ""));
      boolean fits = end <= terms.end() && stamp.equals(stamp(terms, end));
      return fits ? new TextSegments(directory, reader, end) : none(directory);
    } catch (IOException | RuntimeException missingOrDamaged) {
      return none(directory);
    }
  }

  static TextSegments none(Directory directory) {
    return new TextSegments(directory, null, 0);
  }

  private static Map<String, String> stamp(TermTable terms, long end) {
    return Map.of("format", FORMAT, "end", "" + end, "checksum", "" + terms.checksumBefore(end));
  }

  int size() {
    return reader == null ? 0 : reader.maxDoc();
  }

  /** Adds the newer terms and commits. If it is cancelled, it commits those that it has read. */
  TextSegments extended(TermTable terms, Budget budget) throws IOException {
    for (String stale : reader == null ? directory.listAll() : new String[0]) {
      directory.deleteFile(stale);
    }
    IndexWriterConfig config =
        new IndexWriterConfig()
            .setMergePolicy(new LogByteSizeMergePolicy())
            .setRAMBufferSizeMB(Math.min(64, (double) (Runtime.getRuntime().maxMemory() >> 24)))
            .setUseCompoundFile(false)
            .setCommitOnClose(false);
    Appender appender;
    try (IndexWriter writer = new IndexWriter(directory, config)) {
      appender = new Appender(writer, end);
      appender.addAll(terms, budget);
      writer.setLiveCommitData(stamp(terms, appender.end).entrySet());
      writer.commit();
    }
    return new TextSegments(directory, DirectoryReader.open(directory), appender.end);
  }

  /** Reads terms in the caller's transaction, while other threads take them apart and add them. */
  private static final class Appender extends TokenStream {
    private final CharTermAttribute word = addAttribute(CharTermAttribute.class);
    private final NumericDocValuesField term = new NumericDocValuesField(TERM, 0);
    private final Deque<CompletableFuture<Void>> underWay = new ArrayDeque<>();
    private final IndexWriter writer;
    private final List<Field> document;
    private Iterator<String> words = List.<String>of().iterator();
    private long end;

    Appender(IndexWriter writer, long end) {
      FieldType type = new FieldType();
      type.setIndexOptions(IndexOptions.DOCS);
      type.setOmitNorms(true);
      this.writer = writer;
      this.document = List.of(new Field(WORDS, this, type), term);
      this.end = end;
      underWay.add(CompletableFuture.completedFuture(null));
    }

    void addAll(TermTable terms, Budget budget) {
      PrimitiveIterator.OfLong ids = terms.idsFrom(end, budget);
      NodeFileReader file = terms.reader();
      try {
        while (ids.hasNext()) {
          List<Map.Entry<Long, Node>> batch = new ArrayList<>();
          long id = end;
          while (ids.hasNext() && batch.size() < BATCH_TERMS && id - end < BATCH_BYTES) {
            budget.tick();
            id = ids.nextLong();
            if (!file.isTripleTerm(id)) {
              batch.add(Map.entry(id, file.read(id)));
            }
          }
          submit(batch);
          // Not the end of the term, which a triple term does not show; the next id is above it.
          end = id + 1;
        }
        end = terms.end();
      } catch (QueryCancelledException e) {
        // What is done is kept, so that queries with a timeout finish the index between them.
        await(underWay.getLast());
        return;
      }
      await(underWay.getLast());
    }

    private void submit(List<Map.Entry<Long, Node>> batch) {
      CompletableFuture<List<TermText>> texts =
          CompletableFuture.supplyAsync(
              () ->
                  batch.stream().map(each -> TermText.of(each.getKey(), each.getValue())).toList());
      underWay.add(underWay.getLast().thenAcceptBothAsync(texts, (before, all) -> add(all)));
      if (underWay.size() > BATCHES_UNDER_WAY) {
        await(underWay.removeFirst());
      }
    }

    private static void await(CompletableFuture<Void> work) {
      try {
        work.join();
      } catch (CompletionException e) {
        throw ExceptionUtils.asRuntimeException(e.getCause());
      }
    }

    private void add(List<TermText> texts) {
      try {
        for (TermText text : texts) {
          if (!text.words().isEmpty()) {
            words = text.words().iterator();
            term.setLongValue(text.packed());
            writer.addDocument(document);
          }
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    @Override
    public boolean incrementToken() {
      clearAttributes();
      if (!words.hasNext()) {
        return false;
      }
      word.append(words.next());
      return true;
    }
  }
}
