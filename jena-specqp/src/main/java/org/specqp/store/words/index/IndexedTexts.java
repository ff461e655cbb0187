package org.specqp.store.words.index;

import com.github.benmanes.caffeine.cache.Cache;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.stream.LongStream;
import org.apache.jena.graph.Node;
import org.jspecify.annotations.Nullable;
import org.specqp.store.words.GraphTexts;
import org.specqp.store.words.Hits;
import org.specqp.store.words.TermScope;
import org.specqp.store.words.TermText;
import org.specqp.store.words.TextIndex;
import org.specqp.store.words.WordQuery;
import org.specqp.store.words.Words;
import org.specqp.util.Budget;

/**
 * The word index, as one query sees it. The index knows nothing of triples, so each hit is checked
 * against the graph. Readers of the same triples share what they have checked.
 */
public final class IndexedTexts implements TextIndex {
  private static final byte BELONGS = 1;
  private static final byte ELSEWHERE = 2;
  private static final int PAGE_BITS = 12;

  private final WordIndex.State state;
  private final TermTable terms;
  private final long version;
  private final @Nullable Object graph;
  private final Budget budget;
  private final IdentityHashMap<WordQuery, WordPostings> postings;

  /** A set of terms as it was when the table ended at {@code end}. */
  record KnownSplit(Split split, long end) {}

  IndexedTexts(WordIndex.State state, TermTable terms, long version, Budget budget) {
    this.state = state;
    this.terms = terms;
    this.version = version;
    this.graph = null;
    this.budget = budget;
    this.postings = new IdentityHashMap<>();
  }

  private IndexedTexts(IndexedTexts all, @Nullable Object graph) {
    this.state = all.state;
    this.terms = all.terms;
    this.version = all.version;
    this.graph = graph;
    this.budget = all.budget;
    this.postings = all.postings;
  }

  /** The key equals another reader's only if both name the same triples; it is null if unsure. */
  public TextIndex forGraph(@Nullable Object key) {
    return new IndexedTexts(this, key);
  }

  @Override
  public Hits find(WordQuery query, TermScope place, GraphTexts texts) {
    WordPostings all = postings.computeIfAbsent(query, this::read);
    byte[][] pages = verdicts(place);
    return new Hits(
        all.ids,
        all.shapes,
        all.grades,
        hit -> {
          // Threads that race here only do the same work twice.
          int document = all.documents[hit];
          byte[] page = pages[document >>> PAGE_BITS];
          if (page == null) {
            page = new byte[1 << PAGE_BITS];
            pages[document >>> PAGE_BITS] = page;
          }
          int at = document & (page.length - 1);
          byte verdict = page[at];
          if (verdict == 0) {
            boolean isString = TermText.isString(all.shapes[hit]);
            verdict = texts.anyOwner(all.ids[hit], isString, place::contains) ? BELONGS : ELSEWHERE;
            page[at] = verdict;
          }
          return verdict == BELONGS;
        });
  }

  private WordPostings read(WordQuery query) {
    try {
      return new WordPostings(query, state.files(), state.tail(), budget);
    } catch (IOException e) {
      throw new UncheckedIOException("The word index is damaged; run 'specqp index'", e);
    }
  }

  /** Returns pages with a byte for each document, which are made when they are first needed. */
  private byte[][] verdicts(TermScope place) {
    int pages = ((state.files().size() + state.tail().size()) >>> PAGE_BITS) + 1;
    return graph == null
        ? new byte[pages][]
        : state
            .verdicts()
            .get(List.of(version, graph, place.key(), pages), key -> new byte[pages][]);
  }

  /** Returns the most memory that so many pages can take, in kB. */
  static int kilobytes(byte[][] pages) {
    return pages.length << (PAGE_BITS - 10);
  }

  @Override
  public Split split(Set<Node> named) {
    Cache<Set<Node>, KnownSplit> splits = state.splits();
    KnownSplit known = splits.getIfPresent(named);
    if (known == null || known.end() > terms.end()) {
      LongStream.Builder stored = LongStream.builder();
      List<Node> others = new ArrayList<>();
      for (Node term : named) {
        budget.tick();
        if (term.isURI() || Words.isString(term)) {
          long id = terms.id(term);
          if (id < terms.end()) {
            stored.add(id);
          } else {
            others.add(term);
          }
        }
      }
      long[] ids = stored.build().toArray();
      Arrays.sort(ids);
      known = new KnownSplit(new Split(TermScope.of(ids), others), terms.end());
      splits.put(named, known);
    }
    return known.split();
  }
}
