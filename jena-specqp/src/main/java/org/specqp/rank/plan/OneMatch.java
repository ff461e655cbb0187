package org.specqp.rank.plan;

/** A cursor over one match that binds nothing new, or over none if its contribution is negative. */
public final class OneMatch implements MatchList.Cursor {
  private final double contribution;
  private boolean read;

  public OneMatch(double contribution) {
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
