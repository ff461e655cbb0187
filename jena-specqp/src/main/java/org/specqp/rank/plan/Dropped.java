package org.specqp.rank.plan;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The patterns that a partial answer leaves unmatched, by their position in the group. Only sets
 * that an answer may have can be reached: no more than {@code maxDropped}, none that is required,
 * and such that the other patterns still bind every variable, and link any two that the whole group
 * links. Not thread-safe.
 */
public final class Dropped {
  /** For a group in which no pattern may be dropped. */
  public static final Dropped NEVER = new Dropped(List.of(), new BitSet(), 0, new BitSet());

  private final List<Input> patterns;
  private final BitSet required;
  private final int more;
  private final BitSet positions;

  /** By position, the set with that one more; this set itself where there is none. */
  private final @Nullable Dropped[] larger;

  private Dropped(List<Input> patterns, BitSet required, int more, BitSet positions) {
    this.patterns = patterns;
    this.required = required;
    this.more = more;
    this.positions = positions;
    this.larger = new Dropped[more == 0 ? 0 : patterns.size()];
  }

  /** Returns the empty set for a group, which is {@link #NEVER} if it cannot grow. */
  public static Dropped none(List<Input> patterns, BitSet required, int maxDropped) {
    if (maxDropped == 0) {
      return NEVER;
    }
    Dropped none =
        new Dropped(patterns, required, Math.min(maxDropped, patterns.size() - 1), new BitSet());
    return IntStream.range(0, patterns.size()).anyMatch(position -> none.with(position) != null)
        ? none
        : NEVER;
  }

  public boolean contains(int position) {
    return positions.get(position);
  }

  /** Returns the set with an input in it, or null if no answer may lack them all. */
  public @Nullable Dropped with(int position) {
    if (contains(position)) {
      return this;
    }
    if (position >= larger.length || required.get(position)) {
      return null;
    }
    if (larger[position] == null) {
      larger[position] = grown(position);
    }
    return equals(larger[position]) ? null : larger[position];
  }

  public @Nullable Dropped with(Dropped other) {
    Dropped both = this;
    for (int next = other.positions.nextSetBit(0);
        next >= 0 && both != null;
        next = other.positions.nextSetBit(next + 1)) {
      both = both.with(next);
    }
    return both;
  }

  private Dropped grown(int position) {
    BitSet grown = (BitSet) positions.clone();
    grown.set(position);
    return isLinkedWithout(grown, patterns.get(position).variables())
        ? new Dropped(patterns, required, more - 1, grown)
        : this;
  }

  /** Tells whether the other patterns mention these variables, and lead from one to all of them. */
  private boolean isLinkedWithout(BitSet dropped, int[] variables) {
    BitSet reached = new BitSet();
    BitSet used = (BitSet) dropped.clone();
    for (boolean growing = variables.length > 0; growing; ) {
      growing = false;
      for (int next = used.nextClearBit(0);
          next < patterns.size();
          next = used.nextClearBit(next + 1)) {
        int[] own = patterns.get(next).variables();
        if (Arrays.stream(own)
            .anyMatch(variable -> variable == variables[0] || reached.get(variable))) {
          Arrays.stream(own).forEach(reached::set);
          used.set(next);
          growing = true;
        }
      }
    }
    return Arrays.stream(variables).allMatch(reached::get);
  }
}
