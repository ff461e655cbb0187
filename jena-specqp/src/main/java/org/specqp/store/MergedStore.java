package org.specqp.store;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;
import org.specqp.util.Budget;
import org.specqp.util.TupleMap;

/** The merge of several graphs, read lazily: a triple counts once, at its highest score. */
public final class MergedStore implements Store {
  private static final int FIRST_BLOCK = 16;
  private static final int LARGEST_BLOCK = 4096;

  private final Terms terms;
  private final List<Store> graphs;
  private final Budget budget;
  private final Map<Long, Relation> relations = new HashMap<>();

  /** All the graphs, of which there may be none, must use these ids. */
  public MergedStore(Terms terms, List<Store> graphs, Budget budget) {
    this.terms = terms;
    this.graphs = graphs;
    this.budget = budget;
  }

  @Override
  public Terms terms() {
    return terms;
  }

  @Override
  public Relation relation(long predicate) {
    return relations.computeIfAbsent(predicate, MergedRelation::new);
  }

  @Override
  public long[] predicates(long subject, long object) {
    return graphs.stream()
        .flatMapToLong(graph -> Arrays.stream(graph.predicates(subject, object)))
        .distinct()
        .toArray();
  }

  @Override
  public boolean isBookkeeping(long predicate) {
    return !graphs.isEmpty() && graphs.get(0).isBookkeeping(predicate);
  }

  @Override
  public boolean isIndexed() {
    return !graphs.isEmpty() && graphs.stream().allMatch(Store::isIndexed);
  }

  @Override
  public long @Nullable [] tripleTerms(long subject, long predicate, long object) {
    // The index knows the terms of all graphs as one.
    return isIndexed() ? graphs.get(0).tripleTerms(subject, predicate, object) : null;
  }

  private final class MergedRelation implements Relation {
    private final List<Relation> parts;
    private final Map<ListKey, MergedList> lists = new HashMap<>();

    MergedRelation(long predicate) {
      this.parts = graphs.stream().map(graph -> graph.relation(predicate)).toList();
    }

    @Override
    public Block first(long subject, long object) {
      return list(subject, object).startingAt(0);
    }

    @Override
    public Block after(Block block) {
      return list(block.fixedSubject(), block.fixedObject()).startingAt(block.end());
    }

    private MergedList list(long subject, long object) {
      return lists.computeIfAbsent(new ListKey(subject, object), key -> new MergedList(parts, key));
    }

    @Override
    public double score(long subject, long object) {
      double best = Scores.ABSENT;
      for (Relation part : parts) {
        budget.tick();
        best = Math.max(best, part.score(subject, object));
      }
      return best;
    }

    @Override
    public Histogram histogram(Block first) {
      List<Histogram> histograms = new ArrayList<>();
      for (Relation part : parts) {
        histograms.add(part.histogram(part.first(first.fixedSubject(), first.fixedObject())));
      }
      return Histogram.sum(histograms);
    }

    @Override
    public double uniformScore() {
      double[] scores = parts.stream().mapToDouble(Relation::uniformScore).distinct().toArray();
      return scores.length == 1 ? scores[0] : Scores.ABSENT;
    }

    @Override
    public ValueCursor values(Axis axis, double from, boolean upward) {
      return new MergedValues(
          parts.stream().map(part -> part.values(axis, from, upward)).toList(), upward, budget);
    }
  }

  private final class MergedList {
    private final ListKey key;
    private final PriorityQueue<BlockCursor> heads =
        new PriorityQueue<>(Comparator.comparingDouble(BlockCursor::score).reversed());
    private final TupleMap seen = new TupleMap(new int[] {0, 1}, budget);
    private final Map<Long, Block> blocks = new HashMap<>();
    private long atMost;

    MergedList(List<Relation> parts, ListKey key) {
      this.key = key;
      for (Relation part : parts) {
        budget.tick();
        Block first = part.first(key.subject(), key.object());
        BlockCursor cursor = new BlockCursor(part, first);
        atMost += first.total();
        if (cursor.next()) {
          heads.add(cursor);
        }
      }
      budget.charge(500 + 40L * heads.size());
    }

    Block startingAt(long offset) {
      return blocks.computeIfAbsent(offset, this::merge);
    }

    private Block merge(long offset) {
      Block.Builder matches = new Block.Builder(key.subject(), key.object());
      long size = Math.min(LARGEST_BLOCK, Math.max(FIRST_BLOCK, offset));
      while (matches.size() < size && !heads.isEmpty()) {
        budget.tick();
        BlockCursor head = heads.remove();
        if (seen.putIfAbsent(new long[] {head.subject(), head.object()}, 0) == TupleMap.MISSING) {
          matches.add(head.subject(), head.object(), head.score());
        }
        if (head.next()) {
          heads.add(head);
        }
      }
      Block block = matches.build(offset, heads.isEmpty() ? offset + matches.size() : atMost);
      budget.charge(block.bytes());
      return block;
    }
  }
}
