package org.specqp.tools.load;

import java.util.Arrays;
import org.specqp.util.RecordCursor;

/** The records of two sorted cursors in order, and once if both have them. */
final class Union implements RecordCursor {
  private final RecordCursor left;
  private final RecordCursor right;
  private boolean moreLeft = true;
  private boolean moreRight = true;

  /** Below 0 if only the left has the current record, and above if only the right has. */
  private int side;

  Union(RecordCursor left, RecordCursor right) {
    this.left = left;
    this.right = right;
  }

  @Override
  public boolean next() {
    if (side <= 0) {
      moreLeft = moreLeft && left.next();
    }
    if (side >= 0) {
      moreRight = moreRight && right.next();
    }
    if (moreLeft && moreRight) {
      side = Arrays.compareUnsigned(left.record(), right.record());
    } else {
      side = moreLeft ? -1 : 1;
    }
    return moreLeft || moreRight;
  }

  boolean isOnlyLeft() {
    return side < 0;
  }

  boolean isOnlyRight() {
    return side > 0;
  }

  @Override
  public long[] record() {
    return side <= 0 ? left.record() : right.record();
  }
}
