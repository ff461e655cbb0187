package org.specqp.tools.mine;

/**
 * A possible rule from the term at hand, with the counts behind its weight.
 *
 * @param target the id of what stands in
 * @param part the numerator of the weight's formula
 * @param whole its denominator
 * @param support what the minimum support is compared with
 * @param breadth how common the target is; of equal weights, the rarer target says more
 */
record RuleCandidate(Form form, long target, long part, long whole, long support, long breadth) {
  /** What the target is. */
  enum Form {
    OBJECT,
    PREDICATE,
    INVERSE,
    BROADER
  }

  double weight() {
    double share = (double) part / whole;
    return form == Form.BROADER ? Math.sqrt(share) : share;
  }

  String evidence() {
    return switch (form) {
      case OBJECT -> part + " of " + whole + " subjects";
      case PREDICATE, INVERSE -> part + " of " + whole + " pairs";
      case BROADER -> part == whole ? "equivalent" : "size " + part + " within " + whole;
    };
  }
}
