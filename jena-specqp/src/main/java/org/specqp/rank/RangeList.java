package org.specqp.rank;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.PrimitiveIterator;
import java.util.function.LongSupplier;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.jena.datatypes.xsd.XSDDatatype;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.Var;
import org.jspecify.annotations.Nullable;
import org.specqp.store.Axis;
import org.specqp.store.BlockCursor;
import org.specqp.store.Budget;
import org.specqp.store.Relation;
import org.specqp.store.Scores;
import org.specqp.store.Terms;
import org.specqp.store.ValueCursor;

/** The subjects that have a value of one predicate in a range. */
final class RangeList extends SelectingList {
  /**
   * The lists of this many values are counted; a wider range is taken to hold the whole relation.
   */
  private static final int COUNTED_VALUES = 256;

  private static final int MOST_REMEMBERED = 4096;

  private final ListCompiler compiler;
  private final Relation relation;
  private final int slot;
  private final Range range;

  /** The infinite numbers that lie in it, which are on no axis. */
  private final long[] infinities;

  private final Map<Long, Boolean> inRange = new HashMap<>();
  private long size = -1;

  RangeList(ListCompiler compiler, Triple pattern, Range range) {
    Terms terms = compiler.store().terms();
    this.compiler = compiler;
    this.relation = compiler.store().relation(terms.id(pattern.getPredicate()));
    this.slot = compiler.variables().indexOf((Var) pattern.getSubject());
    this.range = range;
    this.infinities =
        Stream.of("INF", "+INF", "-INF")
            .filter(
                text ->
                    range.axis() == Axis.NUMBER
                        && Double.isInfinite(
                            text.startsWith("-") ? range.lowest() : range.highest()))
            .flatMap(
                text ->
                    Stream.of(XSDDatatype.XSDdouble, XSDDatatype.XSDfloat)
                        .map(type -> NodeFactory.createLiteralDT(text, type)))
            .mapToLong(terms::id)
            .distinct()
            .toArray();
  }

  private PrimitiveIterator.OfLong values() {
    ValueCursor cursor = relation.values(range.axis(), range.lowest(), true);
    LongSupplier next =
        () -> cursor.next() && cursor.position() <= range.highest() ? cursor.id() : Terms.ANY;
    return LongStream.concat(
            LongStream.of(infinities),
            LongStream.iterate(next.getAsLong(), id -> id != Terms.ANY, id -> next.getAsLong()))
        .iterator();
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
    compiler.counters().probes++;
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
    double position = range.axis().position(compiler.store().terms().node(value));
    return (position >= range.lowest() && position <= range.highest())
        || ArrayUtils.contains(infinities, value);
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
        compiler.counters().reads++;
        return true;
      }

      @Override
      public void bind(long[] target) {
        target[slot] = Objects.requireNonNull(subjects).subject();
      }
    };
  }
}
