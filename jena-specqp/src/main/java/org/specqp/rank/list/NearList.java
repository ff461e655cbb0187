package org.specqp.rank.list;

import java.util.Objects;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.Var;
import org.jspecify.annotations.Nullable;
import org.specqp.rank.join.BestFirstQueue;
import org.specqp.rank.plan.MatchList;
import org.specqp.rank.plan.OneMatch;
import org.specqp.rank.plan.Slices;
import org.specqp.rank.rules.Scale;
import org.specqp.store.ArrayPostings;
import org.specqp.store.Block;
import org.specqp.store.BlockCursor;
import org.specqp.store.Histogram;
import org.specqp.store.Postings;
import org.specqp.store.Relation;
import org.specqp.store.Scores;
import org.specqp.store.Terms;
import org.specqp.store.ValueCursor;
import org.specqp.util.Budget;

/**
 * The matches of a near rule: one list for each other value of the predicate, found by walking
 * outward from the value that was asked for.
 *
 * <p>Invariant: a value's list is open only if its ceiling has been above the heads of all nearer
 * ones, so the cost does not depend on how many values there are.
 */
final class NearList implements MatchList {
  private static final long VALUE_BYTES = 250;

  /** A subject with more values than this is first tried by the walk. */
  private static final int FEW_VALUES = 16;

  private static final int FIRST_SLICE = 32;

  private final ListCompiler compiler;
  private final Triple pattern;
  private final double weight;
  private final Scale scale;
  private final double centre;
  private final int subjectSlot;
  private @Nullable Relation relation;
  private long asked;
  private double highest = 1;
  private double ceiling = Double.NaN;

  /** The best match of one subject. */
  record Match(long value, double closeness, double contribution) {}

  NearList(ListCompiler compiler, Triple pattern, double weight, Scale scale) {
    this.compiler = compiler;
    this.pattern = pattern;
    this.weight = weight;
    this.scale = scale;
    this.centre = scale.axis().position(pattern.getObject());
    this.subjectSlot =
        pattern.getSubject() instanceof Var variable ? compiler.variables().indexOf(variable) : -1;
  }

  private Relation relation() {
    if (relation == null) {
      Terms terms = compiler.store().terms();
      relation = compiler.store().relation(terms.id(pattern.getPredicate()));
      asked = terms.id(pattern.getObject());
      highest =
          compiler.weighting().normalize()
              ? 1
              : Math.max(0, relation.first(Terms.ANY, Terms.ANY).best());
    }
    return relation;
  }

  private long subject(long[] binding) {
    if (pattern.getSubject().isVariable()) {
      return subjectSlot < 0 ? Terms.ANY : binding[subjectSlot];
    }
    return compiler.store().terms().id(pattern.getSubject());
  }

  @Override
  public double ceiling() {
    if (Double.isNaN(ceiling)) {
      Walk nearest = new Walk();
      ceiling = ceilingAt(nearest.hasValue() ? nearest.closeness() : 0);
    }
    return ceiling;
  }

  private double ceilingAt(double closeness) {
    return compiler.weighting().of(weight * closeness, highest);
  }

  /** Each value is an alternative of its own, with its own divisor. */
  private double contribution(double closeness, double rawScore, double divisor) {
    return compiler
        .weighting()
        .of(weight * closeness, compiler.weighting().normalised(rawScore, divisor));
  }

  @Override
  public double best(long[] binding) {
    Match match = bestMatch(binding);
    return match == null ? Scores.ABSENT : match.contribution();
  }

  @Nullable Match bestMatch(long[] binding) {
    long subject = subject(binding);
    compiler.counters().probe();
    if (subject == Terms.ANY) {
      try (Budget budget = compiler.budget().part()) {
        Matches matches = new Matches(budget);
        return matches.next() ? matches.match() : null;
      }
    }
    Block values = relation().first(subject, Terms.ANY);
    Match best = null;
    if (values.total() > FEW_VALUES) {
      // The walk may pass many values of other subjects, so it gets no more steps than reading
      // would take.
      Walk walk = new Walk();
      for (long steps = 0; steps < values.total(); steps++) {
        if (!walk.hasValue()
            || (best != null && best.contribution() >= ceilingAt(walk.closeness()))) {
          return best;
        }
        best =
            better(best, walk.value(), walk.closeness(), relation().score(subject, walk.value()));
        walk.advance();
      }
    }
    for (BlockCursor each = new BlockCursor(relation(), values); each.next(); ) {
      compiler.budget().tick();
      compiler.counters().read(1);
      double position = scale.axis().position(compiler.store().terms().node(each.object()));
      if (!Double.isNaN(position) && each.object() != asked) {
        best = better(best, each.object(), scale.closeness(position - centre), each.score());
      }
    }
    return best;
  }

  private @Nullable Match better(
      @Nullable Match best, long value, double closeness, double rawScore) {
    if (rawScore < 0 || (best != null && best.contribution() >= ceilingAt(closeness))) {
      return best;
    }
    double divisor =
        pattern.getSubject().isVariable() ? relation().first(Terms.ANY, value).best() : rawScore;
    double contribution = contribution(closeness, rawScore, divisor);
    return best == null || contribution > best.contribution()
        ? new Match(value, closeness, contribution)
        : best;
  }

  @Override
  public long size(long[] binding) {
    return relation().first(subject(binding), Terms.ANY).total();
  }

  @Override
  public boolean mayRepeat() {
    return true;
  }

  @Override
  public Histogram histogram() {
    return compiler.sample(this);
  }

  @Override
  public double contribution(double rawScore) {
    return rawScore;
  }

  @Override
  public Cursor open(long[] binding, Budget budget) {
    return subjectSlot < 0 || binding[subjectSlot] != Terms.ANY
        ? new OneMatch(best(binding))
        : new Matches(budget);
  }

  @Override
  public int stepsPerLookUp() {
    return 4;
  }

  @Override
  public Slices slices(long[] binding, int variable, Budget budget) {
    return new Outward(budget);
  }

  /** The values' lists, nearest first: a long one as the store has it, and short ones together. */
  private final class Outward implements Slices {
    private final Walk walk = new Walk();
    private final Budget budget;
    private long length = FIRST_SLICE;

    Outward(Budget budget) {
      this.budget = budget;
    }

    @Override
    public double ceiling() {
      return walk.hasValue() ? ceilingAt(walk.closeness()) : Scores.ABSENT;
    }

    @Override
    public long unsorted() {
      return length;
    }

    @Override
    public Slice next() {
      ArrayPostings.Builder slice = new ArrayPostings.Builder(budget);
      length += length / 2;
      for (; walk.hasValue() && slice.size() < length / 2; walk.advance()) {
        Block first = relation().first(Terms.ANY, walk.value());
        double closeness = walk.closeness();
        Postings stored =
            first.total() > length ? relation().postings(Terms.ANY, walk.value(), true) : null;
        if (stored != null && slice.size() > 0) {
          break;
        } else if (stored != null) {
          walk.advance();
          return new Slice(stored, rawScore -> contribution(closeness, rawScore, first.best()));
        }
        for (BlockCursor each = new BlockCursor(relation(), first); each.next(); ) {
          compiler.counters().read(1);
          slice.add(each.subject(), contribution(closeness, each.score(), first.best()));
        }
      }
      return new Slice(slice.build());
    }
  }

  /** The predicate's other values, nearest first. */
  private final class Walk {
    private final ValueCursor up = relation().values(scale.axis(), centre, true);
    private final ValueCursor down = relation().values(scale.axis(), centre, false);
    private boolean hasUp = step(up);
    private boolean hasDown = step(down);

    private boolean step(ValueCursor values) {
      compiler.budget().tick();
      compiler.counters().read(1);
      return values.next() && (values.id() != asked || values.next());
    }

    private boolean goesUp() {
      return hasUp && (!hasDown || up.position() - centre <= centre - down.position());
    }

    boolean hasValue() {
      return hasUp || hasDown;
    }

    long value() {
      return (goesUp() ? up : down).id();
    }

    double closeness() {
      return scale.closeness((goesUp() ? up : down).position() - centre);
    }

    void advance() {
      if (goesUp()) {
        hasUp = step(up);
      } else {
        hasDown = step(down);
      }
    }
  }

  private record Head(BlockCursor subjects, double closeness, double divisor) {}

  private final class Matches implements Cursor {
    private final Walk walk = new Walk();
    private final BestFirstQueue<Head> heads = new BestFirstQueue<>();
    private final Budget budget;
    private @Nullable Head current;
    private double contribution;

    Matches(Budget budget) {
      this.budget = budget;
    }

    @Override
    public boolean next() {
      if (current != null) {
        advance(current);
      }
      for (; walk.hasValue() && ceilingAt(walk.closeness()) > heads.top(); walk.advance()) {
        Block first = relation().first(Terms.ANY, walk.value());
        budget.charge(VALUE_BYTES);
        advance(new Head(new BlockCursor(relation(), first), walk.closeness(), first.best()));
      }
      contribution = heads.top();
      current = contribution < 0 ? null : heads.remove();
      return current != null;
    }

    private void advance(Head head) {
      if (head.subjects().next()) {
        compiler.counters().read(1);
        heads.add(
            head,
            NearList.this.contribution(head.closeness(), head.subjects().score(), head.divisor()));
      } else {
        budget.release(VALUE_BYTES);
      }
    }

    Match match() {
      Head head = Objects.requireNonNull(current);
      return new Match(head.subjects().object(), head.closeness(), contribution);
    }

    @Override
    public long size() {
      return relation().first(Terms.ANY, Terms.ANY).total();
    }

    @Override
    public double contribution() {
      return contribution;
    }

    @Override
    public void bind(long[] binding) {
      binding[subjectSlot] = Objects.requireNonNull(current).subjects().subject();
    }
  }
}
