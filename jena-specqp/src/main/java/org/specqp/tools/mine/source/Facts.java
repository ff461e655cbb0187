package org.specqp.tools.mine.source;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.specqp.store.ScoreSettings;

/** The triples that count as evidence: each once, whichever graphs hold it, and no bookkeeping. */
public final class Facts {
  private final Source source;
  private final long[] bookkeeping;
  private final List<Node> chosen;
  private final long[] chosenIds;
  private final Progress progress;

  public Facts(Source source, ScoreSettings settings, List<Node> chosen, Progress progress) {
    this.source = source;
    this.bookkeeping =
        ids(Stream.concat(ScoreSettings.REIFICATION.stream(), settings.properties().stream()));
    this.chosen = chosen;
    this.chosenIds = ids(chosen.stream());
    this.progress = progress;
  }

  /** Returns the ids of those terms that have one, sorted for {@link Arrays#binarySearch}. */
  public long[] ids(Stream<Node> terms) {
    return terms.flatMapToLong(term -> source.id(term).stream()).sorted().toArray();
  }

  /** Returns the predicates that mining is confined to, or none if it is not. */
  public List<Node> chosen() {
    return chosen;
  }

  public boolean isChosen(long predicate) {
    return chosen.isEmpty() || contains(chosenIds, predicate);
  }

  public static boolean contains(long[] sortedIds, long id) {
    return Arrays.binarySearch(sortedIds, id) >= 0;
  }

  public void scan(String stage, Source.Order order, Source.Visitor visitor) {
    progress.stage(stage, "triples");
    source.scan(
        order,
        new Source.Visitor() {
          private boolean started;
          private long lastSubject;
          private long lastPredicate;
          private long lastObject;

          @Override
          public void triple(long subject, long predicate, long object) {
            boolean repeated =
                started
                    && subject == lastSubject
                    && object == lastObject
                    && predicate == lastPredicate;
            if (!repeated && !contains(bookkeeping, predicate)) {
              started = true;
              lastSubject = subject;
              lastPredicate = predicate;
              lastObject = object;
              progress.step();
              visitor.triple(subject, predicate, object);
            }
          }
        });
  }
}
