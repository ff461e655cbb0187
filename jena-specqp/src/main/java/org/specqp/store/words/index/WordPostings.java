package org.specqp.store.words.index;

import static org.apache.lucene.search.DocIdSetIterator.NO_MORE_DOCS;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.NumericDocValues;
import org.apache.lucene.index.PostingsEnum;
import org.apache.lucene.index.Terms;
import org.apache.lucene.index.TermsEnum;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.automaton.CompiledAutomaton;
import org.jspecify.annotations.Nullable;
import org.specqp.store.words.QueryWord;
import org.specqp.store.words.TermText;
import org.specqp.store.words.WordQuery;
import org.specqp.util.Budget;

/**
 * Every document that comes close to a word of a query, in the order of their numbers. There is no
 * cap on the words that a slip or a beginning stands for.
 */
final class WordPostings {
  final int[] documents;
  final long[] ids;
  final char[] shapes;
  final byte[] grades;

  private final Budget budget;
  private final long[] found;

  /** Each is a document's number, above the position of its grade among the query's, above that. */
  private long[] entries = new long[256];

  private int size;
  private @Nullable PostingsEnum reused;

  /** The tail's documents are numbered on from those of the files. */
  WordPostings(WordQuery query, TextSegments files, List<TermText> tail, Budget budget)
      throws IOException {
    DirectoryReader reader = files.reader();
    List<LeafReaderContext> leaves = reader == null ? List.of() : reader.leaves();
    this.budget = budget;
    this.found = new long[(files.size() + tail.size()) / Long.SIZE + 1];
    int words = query.size();
    for (LeafReaderContext leaf : leaves) {
      for (int word = 0; word < words; word++) {
        read(leaf, query.words().get(word), word);
      }
    }
    for (int i = 0; i < tail.size(); i++) {
      byte[] own = new byte[words];
      if (query.grade(tail.get(i).words(), own)) {
        for (int word = 0; word < words; word++) {
          add(files.size() + i, word, own[word]);
        }
      }
    }
    int[] before = new int[found.length + 1];
    for (int i = 0; i < found.length; i++) {
      before[i + 1] = before[i] + Long.bitCount(found[i]);
    }
    int count = before[found.length];
    budget.charge((long) count * (Integer.BYTES + Long.BYTES + Character.BYTES + words));
    this.documents = new int[count];
    this.ids = new long[count];
    this.shapes = new char[count];
    this.grades = new byte[Math.multiplyExact(count, words)];
    for (int i = 0; i < size; i++) {
      int document = (int) (entries[i] >>> Integer.SIZE);
      int block = document >>> 6;
      int hit = before[block] + Long.bitCount(found[block] & ((1L << document) - 1));
      int at = hit * words + ((int) entries[i] >>> Byte.SIZE);
      documents[hit] = document;
      grades[at] = (byte) Math.max(grades[at], (byte) entries[i]);
    }
    budget.release(Long.BYTES * (entries.length - 256L));
    entries = new long[0];
    readTerms(leaves, files.size(), tail);
  }

  private void read(LeafReaderContext leaf, QueryWord word, int position) throws IOException {
    Terms terms = leaf.reader().terms(TextSegments.WORDS);
    if (terms == null) {
      return;
    }
    TermsEnum begun = terms.iterator();
    if (begun.seekCeil(word.bytes()) != TermsEnum.SeekStatus.END) {
      for (BytesRef each = begun.term(); each != null && word.begins(each); each = begun.next()) {
        addAll(begun, leaf.docBase, position, word.grade(each));
      }
    }
    CompiledAutomaton slips = word.slips();
    TermsEnum near = slips == null ? TermsEnum.EMPTY : slips.getTermsEnum(terms);
    for (BytesRef each = near.next(); each != null; each = near.next()) {
      if (!word.begins(each)) {
        addAll(near, leaf.docBase, position, word.grade(each));
      }
    }
  }

  private void addAll(TermsEnum term, int base, int word, byte grade) throws IOException {
    budget.tick();
    PostingsEnum all = term.postings(reused, PostingsEnum.NONE);
    reused = all;
    for (int document = all.nextDoc(); document != NO_MORE_DOCS; document = all.nextDoc()) {
      add(base + document, word, grade);
    }
  }

  private void add(int document, int word, byte grade) {
    if (size == entries.length) {
      budget.charge((long) Long.BYTES * size);
      entries = Arrays.copyOf(entries, Math.multiplyExact(2, size));
    }
    entries[size++] = (long) document << Integer.SIZE | (long) word << Byte.SIZE | grade;
    found[document >>> 6] |= 1L << document;
  }

  private void readTerms(List<LeafReaderContext> leaves, int filed, List<TermText> tail)
      throws IOException {
    int hit = 0;
    for (LeafReaderContext leaf : leaves) {
      NumericDocValues terms = leaf.reader().getNumericDocValues(TextSegments.TERM);
      int end = leaf.docBase + leaf.reader().maxDoc();
      for (; hit < documents.length && documents[hit] < end; hit++) {
        terms.advanceExact(documents[hit] - leaf.docBase);
        unpack(hit, terms.longValue());
      }
    }
    for (; hit < documents.length; hit++) {
      unpack(hit, tail.get(documents[hit] - filed).packed());
    }
  }

  private void unpack(int hit, long packed) {
    ids[hit] = packed >>> Character.SIZE;
    shapes[hit] = (char) packed;
  }
}
