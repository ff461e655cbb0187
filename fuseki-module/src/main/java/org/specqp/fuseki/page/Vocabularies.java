package org.specqp.fuseki.page;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import org.apache.jena.atlas.iterator.Iter;
import org.apache.jena.fuseki.access.DataAccessCtl;
import org.apache.jena.fuseki.server.Endpoint;
import org.apache.jena.fuseki.servlets.HttpAction;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DynamicDatasets.DynamicDatasetGraph;
import org.apache.jena.sparql.exec.QueryExec;
import org.jspecify.annotations.Nullable;

/**
 * One request's way to the vocabulary of its view of the data. Vocabularies are kept between
 * requests, and only a request made for the purpose reads one, so that no keystroke waits.
 */
final class Vocabularies {
  /** Terms in all vocabularies together. At 300 bytes each, that is under a fifth of the heap. */
  private static final int MOST_TERMS =
      (int) Math.min(2_000_000, Runtime.getRuntime().maxMemory() / 1600);

  private static final Duration FIRST_LOOK = Duration.ofMillis(300);
  private static final Duration FULL_LOOK = Duration.ofSeconds(30);

  /** Data that keeps changing is read again only after so many times what the last reading took. */
  private static final int REST = 10;

  private static final Cache<View, Kept> KEPT =
      Caffeine.newBuilder()
          .maximumWeight(MOST_TERMS)
          .weigher((View view, Kept kept) -> Math.min(MOST_TERMS, 100 + kept.vocabulary().size()))
          .expireAfterAccess(Duration.ofHours(1))
          .softValues()
          .build();
  private static final Set<View> BEING_READ = ConcurrentHashMap.newKeySet();
  private static final Semaphore FULL_LOOKS = new Semaphore(1);

  private final View view;
  private final DatasetGraph dataset;
  private final Storage storage;

  /** Requests share a vocabulary only if they must see the same. */
  private record View(
      Endpoint endpoint,
      @Nullable String user,
      @Nullable Collection<Node> merged,
      @Nullable Set<Node> named) {}

  /** Without a version, it was cut short for lack of time, and another try may get further. */
  private record Kept(
      Vocabulary vocabulary, @Nullable Object version, long restsUntil, boolean provisional) {}

  Vocabularies(HttpAction action, QueryExec request) {
    dataset = request.getDataset();
    storage = new Storage(action.getActiveDSG());
    boolean controlled = DataAccessCtl.isAccessControlled(action.getActiveDSG());
    boolean chosen = dataset instanceof DynamicDatasetGraph;
    view =
        new View(
            action.getEndpoint(),
            controlled ? action.getUser() : null,
            dataset instanceof DynamicDatasetGraph from ? from.getOriginalDefaultGraphs() : null,
            controlled || chosen ? Iter.toSet(dataset.listGraphNodes()) : null);
  }

  /** Returns the latest, which may be out of date. */
  Vocabulary latest() {
    Kept kept = KEPT.getIfPresent(view);
    return kept == null ? Vocabulary.EMPTY : kept.vocabulary();
  }

  /** Tells whether no reading has come to its end yet. */
  boolean isProvisional() {
    Kept kept = KEPT.getIfPresent(view);
    return kept == null || kept.provisional();
  }

  boolean isDue() {
    Kept kept = KEPT.getIfPresent(view);
    return kept == null
        || (!Objects.equals(kept.version(), storage.version())
            && System.nanoTime() - kept.restsUntil() >= 0);
  }

  /** Reads the vocabulary if that is due, and no other request is at it. */
  void refresh() {
    if (isDue() && BEING_READ.add(view)) {
      try {
        read();
      } finally {
        BEING_READ.remove(view);
      }
    }
  }

  private void read() {
    long start = System.nanoTime();
    List<Node> predicates = storage.predicates();
    try (VocabularyReader reader = new VocabularyReader(dataset, predicates, MOST_TERMS)) {
      boolean unfinished = reader.read(FIRST_LOOK);
      if (unfinished) {
        if (isProvisional()) {
          KEPT.put(view, new Kept(reader.vocabulary(), null, restsUntil(start), true));
        }
        if (!FULL_LOOKS.tryAcquire()) {
          return;
        }
        try {
          unfinished = reader.read(FULL_LOOK);
        } finally {
          FULL_LOOKS.release();
        }
      }
      Object version = unfinished ? null : storage.version();
      KEPT.put(view, new Kept(reader.vocabulary(), version, restsUntil(start), false));
    }
  }

  private static long restsUntil(long start) {
    long now = System.nanoTime();
    return now + REST * (now - start);
  }
}
