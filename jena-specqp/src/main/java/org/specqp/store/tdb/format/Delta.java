package org.specqp.store.tdb.format;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.specqp.util.RecordCursor;
import org.specqp.util.TupleMap;

/**
 * The records that were added to a base or taken from it, as an immutable sorted tree. A change
 * copies one path and shares the rest, so each reader keeps its version at no cost. The tree is a
 * treap: a heap by the records' hashes, and so balanced whatever their order.
 *
 * <p>Only a record that is absent is ever added, and only one that is present taken away. So two
 * changes to one record cancel, and the signs in a range sum up to the change in its length.
 */
public final class Delta {
  public static final Delta EMPTY = new Delta(null, 0);

  /** The heap that one record takes. */
  public static final int RECORD_BYTES = 64;

  private final @Nullable Entry root;
  private final int size;

  private record Entry(
      int tag,
      long first,
      long second,
      long third,
      int sign,
      int priority,
      int sum,
      @Nullable Entry left,
      @Nullable Entry right) {
    Entry over(@Nullable Entry before, @Nullable Entry after) {
      int total = sign + sumOf(before) + sumOf(after);
      return new Entry(tag, first, second, third, sign, priority, total, before, after);
    }

    int compareTo(int otherTag, long otherFirst, long otherSecond, long otherThird) {
      if (tag != otherTag || first != otherFirst) {
        return tag != otherTag ? Integer.compare(tag, otherTag) : Long.compare(first, otherFirst);
      }
      return second != otherSecond
          ? Long.compare(second, otherSecond)
          : Long.compare(third, otherThird);
    }

    int compareTo(Entry other) {
      return compareTo(other.tag, other.first, other.second, other.third);
    }
  }

  private Delta(@Nullable Entry root, int size) {
    this.root = root;
    this.size = size;
  }

  public int size() {
    return size;
  }

  private static int sumOf(@Nullable Entry tree) {
    return tree == null ? 0 : tree.sum;
  }

  /** Returns the changes with one more: a record added, with sign 1, or taken away, with -1. */
  Delta with(int sign, int tag, long first, long second, long third) {
    int priority =
        TupleMap.mix(TupleMap.mix(TupleMap.mix(first + tag) * 31L + second) * 31L + third);
    Entry change = new Entry(tag, first, second, third, sign, priority, sign, null, null);
    Entry known = root;
    for (int order; known != null && (order = change.compareTo(known)) != 0; ) {
      known = order < 0 ? known.left : known.right;
    }
    if (known != null && known.sign == sign) {
      throw new IllegalStateException("One record of the index changed twice in the same way");
    }
    return known == null
        ? new Delta(insert(root, change), size + 1)
        : new Delta(remove(root, change), size - 1);
  }

  private static Entry insert(@Nullable Entry tree, Entry added) {
    if (tree == null) {
      return added;
    }
    if (added.compareTo(tree) < 0) {
      Entry left = insert(tree.left, added);
      return left.priority > tree.priority
          ? left.over(left.left, tree.over(left.right, tree.right))
          : tree.over(left, tree.right);
    }
    Entry right = insert(tree.right, added);
    return right.priority > tree.priority
        ? right.over(tree.over(tree.left, right.left), right.right)
        : tree.over(tree.left, right);
  }

  private static @Nullable Entry remove(@Nullable Entry tree, Entry gone) {
    int order = gone.compareTo(Objects.requireNonNull(tree));
    if (order == 0) {
      return join(tree.left, tree.right);
    }
    return order < 0
        ? tree.over(remove(tree.left, gone), tree.right)
        : tree.over(tree.left, remove(tree.right, gone));
  }

  private static @Nullable Entry join(@Nullable Entry before, @Nullable Entry after) {
    if (before == null || after == null) {
      return before == null ? after : before;
    }
    return before.priority > after.priority
        ? before.over(before.left, join(before.right, after))
        : after.over(join(before, after.left), after.right);
  }

  /** Returns by how many the records before this one have grown. */
  long sumBefore(int tag, long first, long second, long third) {
    long sum = 0;
    for (Entry at = root; at != null; ) {
      if (at.compareTo(tag, first, second, third) < 0) {
        sum += at.sign + sumOf(at.left);
        at = at.right;
      } else {
        at = at.left;
      }
    }
    return sum;
  }

  /** Returns the changes from one record on and before another, or null if there are none. */
  @Nullable Changes between(long[] from, long[] to) {
    Changes changes = root == null ? null : new Changes(root, from, to);
    return changes != null && changes.hasNext() ? changes : null;
  }

  /** Steps through some of the changes, in order. */
  static final class Changes implements RecordCursor {
    private final Deque<Entry> path = new ArrayDeque<>();
    private final long[] end;
    private final long[] record = new long[PackedTable.FIELDS];
    private int sign;

    private Changes(Entry root, long[] from, long[] end) {
      this.end = end;
      for (Entry at = root; at != null; ) {
        if (at.compareTo((int) from[0], from[1], from[2], from[3]) < 0) {
          at = at.right;
        } else {
          path.push(at);
          at = at.left;
        }
      }
    }

    private boolean hasNext() {
      Entry next = path.peek();
      return next != null && next.compareTo((int) end[0], end[1], end[2], end[3]) < 0;
    }

    @Override
    public boolean next() {
      if (!hasNext()) {
        return false;
      }
      Entry current = path.pop();
      for (Entry at = current.right; at != null; at = at.left) {
        path.push(at);
      }
      record[0] = current.tag;
      record[1] = current.first;
      record[2] = current.second;
      record[3] = current.third;
      sign = current.sign;
      return true;
    }

    @Override
    public long[] record() {
      return record;
    }

    boolean isAdded() {
      return sign > 0;
    }

    /** Returns the records of a base over the same range, with these changes made. */
    RecordCursor appliedTo(RecordCursor base) {
      long[] merged = new long[PackedTable.FIELDS];
      return new RecordCursor() {
        private boolean hasBase = base.next();
        private boolean hasChange = Changes.this.next();

        @Override
        public boolean next() {
          while (hasBase || hasChange) {
            int order =
                hasBase && hasChange ? Arrays.compare(base.record(), record) : hasBase ? -1 : 1;
            boolean present = order < 0 || isAdded();
            System.arraycopy(order < 0 ? base.record() : record, 0, merged, 0, merged.length);
            hasBase = order <= 0 ? base.next() : hasBase;
            hasChange = order >= 0 ? Changes.this.next() : hasChange;
            if (present) {
              return true;
            }
          }
          return false;
        }

        @Override
        public long[] record() {
          return merged;
        }
      };
    }
  }
}
