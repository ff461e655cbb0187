package org.specqp.store.words;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.specqp.util.TupleMap;

/**
 * The terms of one place that fit a query: by falling fit, sorted only as far as they are asked
 * for, and one by one.
 */
public final class Fits {
  private final GraphTexts graph;
  private final TermScope place;
  private final Hits hits;
  private final double[] ofHit;

  /** A max-heap of the hits whose terms have not been listed yet. */
  private final int[] heap;

  private int waiting;
  private final TupleMap listed;
  private long[] terms = new long[16];
  private double[] ofTerm = new double[16];
  private int size;

  public Fits(GraphTexts graph, TermScope place, Hits hits, FitFormula formula) {
    graph.budget().charge((long) (Double.BYTES + Integer.BYTES) * hits.size());
    this.graph = graph;
    this.place = place;
    this.hits = hits;
    this.ofHit = formula.fits(hits);
    this.listed = new TupleMap(new int[] {0}, graph.budget());
    this.heap = new int[hits.size()];
    for (int hit = 0; hit < ofHit.length; hit++) {
      if (ofHit[hit] > 0) {
        heap[waiting++] = hit;
      }
    }
    for (int at = waiting / 2 - 1; at >= 0; at--) {
      sink(at, heap[at]);
    }
  }

  /** Returns the terms of a place that fit a query whose words are weighed there. */
  public static Fits weighted(GraphTexts graph, TermScope place, WordQuery query) {
    Hits hits = graph.find(query, place);
    return new Fits(graph, place, hits, FitFormula.weighted(query, hits));
  }

  /** Returns the terms of a place that have a text with all the words. */
  public static Fits withAllWords(GraphTexts graph, TermScope place, WordQuery query) {
    return new Fits(graph, place, graph.find(query, place), FitFormula.ofAllWords(query));
  }

  private void sink(int from, int hit) {
    int at = from;
    for (int child = 2 * at + 1; child < waiting; child = 2 * at + 1) {
      if (child + 1 < waiting && isBefore(heap[child + 1], heap[child])) {
        child++;
      }
      if (!isBefore(heap[child], hit)) {
        break;
      }
      heap[at] = heap[child];
      at = child;
    }
    heap[at] = hit;
  }

  /** Of equal fits the earlier comes first, whatever hits of other places lie between them. */
  private boolean isBefore(int hit, int other) {
    return ofHit[hit] > ofHit[other] || (ofHit[hit] == ofHit[other] && hit < other);
  }

  /** Tells whether there is a term of this rank, which begins at 0. */
  public boolean has(int rank) {
    while (size <= rank && waiting > 0) {
      graph.budget().tick();
      int hit = heap[0];
      sink(0, heap[--waiting]);
      if (hits.belongs().test(hit)) {
        graph.anyOwner(hits.ids()[hit], hits.isString(hit), term -> list(term, ofHit[hit]));
      }
    }
    return rank < size;
  }

  private boolean list(long term, double fit) {
    if (place.contains(term) && listed.putIfAbsent(new long[] {term}, 0) == TupleMap.MISSING) {
      if (size == terms.length) {
        graph.budget().charge((long) (Long.BYTES + Double.BYTES) * size);
        terms = Arrays.copyOf(terms, 2 * size);
        ofTerm = Arrays.copyOf(ofTerm, 2 * size);
      }
      terms[size] = term;
      ofTerm[size++] = fit;
    }
    return false;
  }

  public long term(int rank) {
    return terms[rank];
  }

  public double fit(int rank) {
    return ofTerm[rank];
  }

  /** Returns the highest fit, or 0 if no term fits. */
  public double best() {
    return has(0) ? fit(0) : 0;
  }

  /**
   * Returns about how many terms fit, by the hits of the place. Others must not show in a count.
   */
  public long count() {
    return IntStream.range(0, hits.size()).filter(hits.belongs()).count();
  }

  /** Returns the fit of a term of the place, which is 0 if it has none of the words. */
  public double of(long term) {
    double[] best = {0};
    forEachHit(term, hit -> best[0] = Math.max(best[0], ofHit[hit]));
    return best[0];
  }

  private void forEachHit(long term, IntConsumer action) {
    int own = Arrays.binarySearch(hits.ids(), term);
    if (own >= 0) {
      action.accept(own);
    }
    if (own < 0 || !hits.isString(own)) {
      graph.forEachLabel(
          term,
          label -> {
            int hit = Arrays.binarySearch(hits.ids(), label);
            if (hit >= 0 && hits.isString(hit)) {
              action.accept(hit);
            }
          });
    }
  }

  /** Describes a term that fits. Of equal texts, a label is shown before a local name. */
  public Fitting describe(String words, long term) {
    List<Integer> own = new ArrayList<>();
    forEachHit(term, own::add);
    int best =
        Collections.min(
            own,
            Comparator.comparingDouble((Integer hit) -> -ofHit[hit])
                .thenComparing(hit -> !hits.isString(hit))
                .thenComparing(this::text));
    return new Fitting(words, graph.store().terms().node(term), text(best), ofHit[best]);
  }

  private String text(int hit) {
    return Words.text(graph.store().terms().node(hits.ids()[hit]));
  }
}
