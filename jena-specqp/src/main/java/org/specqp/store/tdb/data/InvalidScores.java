package org.specqp.store.tdb.data;

import org.apache.jena.riot.out.NodeFmtLib;
import org.jspecify.annotations.Nullable;
import org.specqp.store.Scores;
import org.specqp.store.Terms;
import org.specqp.store.TripleScorer;

/** Recognises the statements that try to give a score and fail. */
public final class InvalidScores {
  private InvalidScores() {}

  /** Describes what is wrong with a statement, or returns null if nothing is. */
  public static @Nullable String describe(
      IdTriple statement, Terms terms, TripleScorer scorer, Reifiers reifiers) {
    boolean ofSubject = scorer.isSubjectProperty(statement.predicate());
    if (!(ofSubject || scorer.isScoreProperty(statement.predicate()))
        || Scores.parse(terms.node(statement.object())) >= 0) {
      return null;
    }
    // On a node that reifies nothing, a score property is the user's own business.
    String owner =
        ofSubject
            ? NodeFmtLib.strNT(terms.node(statement.subject()))
            : reifiers.describe(statement.subject());
    return owner == null
        ? null
        : owner
            + " has "
            + NodeFmtLib.strNT(terms.node(statement.predicate()))
            + " "
            + NodeFmtLib.strTTL(terms.node(statement.object()));
  }
}
