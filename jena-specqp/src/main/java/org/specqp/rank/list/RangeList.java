package org.specqp.rank.list;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.PrimitiveIterator;
import java.util.function.LongSupplier;
import java.util.stream.LongStream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.Var;
import org.jspecify.annotations.Nullable;
import org.specqp.rank.plan.OneMatch;
import org.specqp.store.Axis;
import org.specqp.store.BlockCursor;
import org.specqp.store.Relation;
import org.specqp.store.Scores;
import org.specqp.store.Terms;
import org.specqp.store.ValueCursor;
import org.specqp.util.Budget;

/**
 * At least the subjects that have a value of one predicate in a range. How NaN and numbers beyond a
 * double compare is for Jena's evaluator to say, so they are in every range of numbers.
 */
final class RangeList extends FilterList {
  /**
   * The lists of this many values are counted; a wider range is taken to hold the whole relation.
   */
  private static final int COUNTED_VALUES = 256;

  private static final int MOST_REMEMBERED = 4096;
  private static final Range OFF_SCALE = new Range(Axis.OFF_SCALE, 0, 0);

  private final ListCompiler compiler;
  private final Relation relation;
  private final int slot;
  private final Range range;

  private final Map<Long, Boolean> inRange = new HashMap<>();
  private long size = -1;

  RangeList(ListCompiler compiler, Triple pattern, Range range) {
    Terms terms = compiler.store().terms();
    this.compiler = compiler;
    this.relation = compiler.store().relation(terms.id(pattern.getPredicate()));
    this.slot = compiler.variables().indexOf((Var) pattern.getSubject());
    this.range = range;
  }

  private PrimitiveIterator.OfLong values() {
    LongStream within = values(range);
    return (range.axis() == Axis.NUMBER ? LongStream.concat(values(OFF_SCALE), within) : within)
        .iterator();
  }

  private LongStream values(Range stretch) {
    ValueCursor cursor = relation.values(stretch.axis(), stretch.lowest(), true);
    LongSupplier next =
        () -> cursor.next() && cursor.position() <= stretch.highest() ? cursor.id() : Terms.ANY;
    return LongStream.iterate(next.getAsLong(), id -> id != Terms.ANY, id -> next.getAsLong());
  }

  @Override
  public long size(long[] binding) {
    if (binding[slot] != Terms.ANY) {
      return best(binding) < 0 ? 0 : 1;
    }
    if (size < 0) {
      size = 0;
      PrimitiveIterator.OfLong values = values();
      for (int counted = 0; counted < COUNTED_VALUES && values.hasNext(); counted++) {
        size += relation.first(Terms.ANY, values.nextLong()).total();
      }
      size = values.hasNext() ? relation.first(Terms.ANY, Terms.ANY).total() : size;
    }
    return size;
  }

  @Override
  public double best(long[] binding) {
    compiler.counters().probe();
    if (binding[slot] == Terms.ANY) {
      return size(binding) > 0 ? 0 : Scores.ABSENT;
    }
    for (BlockCursor values = new BlockCursor(relation, relation.first(binding[slot], Terms.ANY));
        values.next(); ) {
      if (inRange.size() > MOST_REMEMBERED) {
        inRange.clear();
      }
      if (inRange.computeIfAbsent(values.object(), this::isInRange)) {
        return 0;
      }
    }
    return Scores.ABSENT;
  }

  private boolean isInRange(long value) {
    compiler.budget().tick();
    Node term = compiler.store().terms().node(value);
    double position = range.axis().position(term);
    return (position >= range.lowest() && position <= range.highest())
        || (range.axis() == Axis.NUMBER && Axis.OFF_SCALE.position(term) == 0);
  }

  @Override
  public int stepsPerLookUp() {
    return 3;
  }

  @Override
  public boolean mayRepeat() {
    return true;
  }

  @Override
  public Cursor open(long[] binding, Budget budget) {
    if (binding[slot] != Terms.ANY) {
      return new OneMatch(best(binding));
    }
    PrimitiveIterator.OfLong values = values();
    return new Matches(size(binding)) {
      private @Nullable BlockCursor subjects;

      @Override
      public boolean next() {
        while (subjects == null || !subjects.next()) {
          if (!values.hasNext()) {
            return false;
          }
          budget.tick();
          subjects = new BlockCursor(relation, relation.first(Terms.ANY, values.nextLong()));
        }
        compiler.counters().read(1);
        return true;
      }

      @Override
      public void bind(long[] target) {
        target[slot] = Objects.requireNonNull(subjects).subject();
      }
    };
  }
}
