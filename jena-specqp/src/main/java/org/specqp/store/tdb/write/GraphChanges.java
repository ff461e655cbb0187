package org.specqp.store.tdb.write;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.specqp.store.ScoreSettings;
import org.specqp.store.Scores;
import org.specqp.store.Terms;
import org.specqp.store.TripleScorer;
import org.specqp.store.Triples;
import org.specqp.store.tdb.data.IdTriple;
import org.specqp.store.tdb.data.Reifiers;
import org.specqp.store.tdb.data.Storage;
import org.specqp.store.tdb.data.TdbTriples;

/**
 * A batch of writes to one graph. It only says where to look: the scores that it may have changed
 * are worked out again from the data, so neither the order of writes nor repeats matter.
 */
final class GraphChanges {
  private final long graph;
  private final List<IdTriple> added = new ArrayList<>();
  private final List<IdTriple> removed = new ArrayList<>();

  GraphChanges(long graph) {
    this.graph = graph;
  }

  void note(IdTriple triple, boolean isAdded) {
    (isAdded ? added : removed).add(triple);
  }

  /** Reports the invalid values that the batch added, or tied to a triple. */
  void findInvalid(Storage storage, ScoreSettings settings, Consumer<IdTriple> suspects) {
    TdbTriples triples =
        new TdbTriples(TdbTriples.Source.unrestricted(storage, settings, null), graph);
    TripleScorer scorer = new TripleScorer(triples, settings);
    Triples.Visitor check =
        (subject, predicate, value) -> {
          if ((scorer.isScoreProperty(predicate) || scorer.isSubjectProperty(predicate))
              && Scores.parse(triples.terms().node(value)) < 0) {
            suspects.accept(new IdTriple(subject, predicate, value));
          }
          return true;
        };
    for (IdTriple triple : added) {
      if (scorer.describes(triple.predicate()) && !scorer.isScoreProperty(triple.predicate())) {
        triples.visit(triple.subject(), Terms.ANY, Terms.ANY, check);
      } else {
        check.accept(triple.subject(), triple.predicate(), triple.object());
      }
    }
  }

  void applyTo(IndexWriter writer, Storage storage, ScoreSettings settings) {
    TdbTriples triples =
        new TdbTriples(TdbTriples.Source.unrestricted(storage, settings, writer.records()), graph);
    TripleScorer scorer = new TripleScorer(triples, settings);
    Reifiers reifiers = new Reifiers(triples);
    for (IdTriple triple : added) {
      if (scorer.describes(triple.predicate())) {
        reifiers.writeNotes(triple, scorer, writer::note);
      }
    }

    Set<IdTriple> touched = new HashSet<>();
    Set<Long> subjects = new HashSet<>();
    Map<Long, List<IdTriple>> byReifier = new HashMap<>();
    for (List<IdTriple> changes : List.of(added, removed)) {
      for (IdTriple triple : changes) {
        if (scorer.describes(triple.predicate())) {
          byReifier.computeIfAbsent(triple.subject(), key -> new ArrayList<>(2)).add(triple);
        }
        if (!scorer.isBookkeeping(triple.predicate())) {
          touched.add(triple);
          if (settings.countsInlinks()) {
            subjects.add(triple.object());
          }
        }
        if (scorer.isSubjectProperty(triple.predicate())) {
          subjects.add(triple.subject());
        }
      }
    }
    byReifier.forEach((reifier, changes) -> reifiers.forEachTriple(reifier, changes, touched::add));

    // By subject, so that each subject's own score is worked out once.
    for (IdTriple triple :
        touched.stream().sorted(Comparator.comparingLong(IdTriple::subject)).toList()) {
      boolean asserted = triples.contains(triple.subject(), triple.predicate(), triple.object());
      rescore(writer, scorer, triple, asserted);
    }
    for (long subject : subjects) {
      triples.visit(
          subject,
          Terms.ANY,
          Terms.ANY,
          (s, p, o) -> {
            if (scorer.describes(p)) {
              reifiers.writeNotes(new IdTriple(s, p, o), scorer, writer::note);
            }
            rescore(writer, scorer, new IdTriple(s, p, o), true);
            return true;
          });
    }
  }

  private void rescore(IndexWriter writer, TripleScorer scorer, IdTriple triple, boolean asserted) {
    if (!scorer.isBookkeeping(triple.predicate())) {
      writer.set(
          graph,
          triple,
          asserted
              ? scorer.score(triple.subject(), triple.predicate(), triple.object())
              : Scores.ABSENT);
    }
  }
}
