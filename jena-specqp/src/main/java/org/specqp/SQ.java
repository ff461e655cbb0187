package org.specqp;

import org.apache.jena.sparql.util.Symbol;

/** The {@code sq:} vocabulary, and the keys of the query settings in a Jena {@code Context}. */
public final class SQ {
  /** The namespace, by convention bound to {@code sq:}. */
  public static final String NS = "urn:specqp:";

  /** The default score property, and the function that ranks a group. */
  public static final String SCORE = NS + "score";

  /** The function that explains an answer. */
  public static final String WHY = NS + "why";

  /** The optional class of rules. */
  public static final String RULE = NS + "Rule";

  /** What a rule replaces. */
  public static final String FROM = NS + "from";

  /** What a rule puts in its place. */
  public static final String TO = NS + "to";

  /** A rule's weight, from 0 to 1. */
  public static final String WEIGHT = NS + "weight";

  /** The predicate whose nearby values a rule lets stand in for each other. */
  public static final String NEAR = NS + "near";

  /** The distance at which a near value counts half. */
  public static final String SCALE = NS + "scale";

  /** Whether a rule's constants may give a query's variables their values. */
  public static final String BINDS = NS + "binds";

  /** The datatype of a literal that stands for every term that fits its words. */
  public static final String WORDS = NS + "words";

  /** On a ranked pattern, whether it is never dropped. */
  public static final String REQUIRED = NS + "required";

  /** On a ranked pattern, the factor on what it gives. */
  public static final String BOOST = NS + "boost";

  /** The {@code subjectScore} that counts the triples that have the subject as their object. */
  public static final String INLINKS = NS + "inlinks";

  /** The assembler type of a ranked dataset. */
  public static final String DATASET = NS + "Dataset";

  /** Context key: a {@link Mode} or its name. */
  public static final Symbol MODE = Symbol.create(NS + "mode");

  /** Context key: an integer, or a string that spells one. */
  public static final Symbol MAX_STEPS = Symbol.create(NS + "maxSteps");

  /** Context key: a boolean, or a string that spells one. */
  public static final Symbol NORMALIZE = Symbol.create(NS + "normalize");

  /** Context key: a boolean, or a string that spells one. */
  public static final Symbol RANK_ALL = Symbol.create(NS + "rankAll");

  /** Context key: a number from 0 to 1, or a string that spells one. */
  public static final Symbol SCORE_SHARE = Symbol.create(NS + "scoreShare");

  /** Context key: an integer, or a string that spells one. */
  public static final Symbol MAX_DROPPED = Symbol.create(NS + "maxDropped");

  /** Context key: a number, 0 or more, or a string that spells one. */
  public static final Symbol RARITY = Symbol.create(NS + "rarity");

  private SQ() {}
}
