package org.specqp.rank.list;

import org.specqp.rank.plan.MatchList;

/** A cursor over one match that binds nothing new, or over none if its contribution is negative. */
final class OneMatch implements MatchList.Cursor {
  private final double contribution;
  private boolean read;

  OneMatch(double contribution) {
    this.contribution = contribution;
  }

  @Override
  public boolean next() {
    boolean found = !read && contribution >= 0;
    read = true;
    return found;
  }

  @Override
  public long size() {
    return contribution >= 0 ? 1 : 0;
  }

  @Override
  public double contribution() {
    return contribution;
  }

  @Override
  public void bind(long[] binding) {}
}
