package org.specqp.rank.join;

/** Answers that can say how good the next one may be, which an in-order rank join needs. */
interface BoundedAnswers extends Answers {
  /** Returns an upper bound on the scores to come; it is negative only if none will. */
  double bound();
}
