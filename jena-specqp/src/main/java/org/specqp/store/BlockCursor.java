package org.specqp.store;

/** Reads one list of a relation, best first, a block at a time. */
public final class BlockCursor {
  private final Relation relation;
  private Block block;
  private int position = -1;

  public BlockCursor(Relation relation, Block first) {
    this.relation = relation;
    this.block = first;
  }

  /** Moves to the next match, if there is one. */
  public boolean next() {
    position++;
    while (position >= block.size()) {
      if (block.isLast()) {
        return false;
      }
      block = relation.after(block);
      position = 0;
    }
    return true;
  }

  public long subject() {
    return block.subject(position);
  }

  public long object() {
    return block.object(position);
  }

  public double score() {
    return block.score(position);
  }
}
