package org.specqp.store;

import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import org.specqp.util.Budget;

/** Serves any graph: it reads, scores and sorts each list when a query first asks for it. */
public final class ScanningStore implements Store {
  /** What a match takes while its list is being sorted. */
  private static final long SORTING_BYTES = 120;

  private final Triples graph;
  private final TripleScorer scorer;
  private final Budget budget;
  private final Map<Long, Relation> relations = new HashMap<>();

  public ScanningStore(Triples graph, ScoreSettings settings, Budget budget) {
    this.graph = graph;
    this.scorer = new TripleScorer(graph, settings);
    this.budget = budget;
  }

  @Override
  public Terms terms() {
    return graph.terms();
  }

  @Override
  public Relation relation(long predicate) {
    return relations.computeIfAbsent(predicate, ScannedRelation::new);
  }

  @Override
  public long[] predicates(long subject, long object) {
    Set<Long> found = new LinkedHashSet<>();
    graph.visit(
        subject,
        Terms.ANY,
        object,
        (s, predicate, o) -> {
          found.add(predicate);
          return true;
        });
    return found.stream().mapToLong(Long::longValue).filter(id -> !isBookkeeping(id)).toArray();
  }

  @Override
  public boolean isBookkeeping(long predicate) {
    return scorer.isBookkeeping(predicate);
  }

  @Override
  public boolean isIndexed() {
    return false;
  }

  private final class ScannedRelation implements Relation {
    private final long predicate;
    private final Map<ListKey, Block> lists = new HashMap<>();
    private final Map<ListKey, Postings> subjects = new HashMap<>();
    private final Map<ListKey, Postings> objects = new HashMap<>();
    private final Map<Axis, SortedValues> values = new EnumMap<>(Axis.class);

    ScannedRelation(long predicate) {
      this.predicate = predicate;
    }

    @Override
    public Block first(long subject, long object) {
      return lists.computeIfAbsent(new ListKey(subject, object), key -> scan(subject, object));
    }

    private Block scan(long subject, long object) {
      Block.Builder matches = new Block.Builder(subject, object);
      graph.visit(
          subject,
          predicate,
          object,
          (s, p, o) -> {
            budget.charge(SORTING_BYTES);
            matches.add(s, o, scorer.score(s, p, o));
            return true;
          });
      Block list = matches.sortAndBuild();
      budget.release(SORTING_BYTES * list.size());
      budget.charge(list.bytes());
      return list;
    }

    @Override
    public Postings postings(long subject, long object, boolean ofSubjects) {
      return (ofSubjects ? subjects : objects)
          .computeIfAbsent(
              new ListKey(subject, object),
              key -> {
                Block list = first(subject, object);
                ArrayPostings.Builder ends = new ArrayPostings.Builder(budget);
                for (int at = 0; at < list.size(); at++) {
                  ends.add(ofSubjects ? list.subject(at) : list.object(at), list.score(at));
                }
                return ends.build();
              });
    }

    @Override
    public Block after(Block block) {
      throw new IllegalArgumentException("A scanned list is one block");
    }

    @Override
    public double score(long subject, long object) {
      return graph.contains(subject, predicate, object)
          ? scorer.score(subject, predicate, object)
          : Scores.ABSENT;
    }

    @Override
    public Histogram histogram(Block first) {
      return first.histogram();
    }

    @Override
    public ValueCursor values(Axis axis, double from, boolean upward) {
      return values
          .computeIfAbsent(axis, key -> new SortedValues(graph, predicate, axis, budget))
          .walk(from, upward);
    }
  }
}
