package org.specqp.rank.list;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.vocabulary.RDF;
import org.specqp.jena.StoredForms;
import org.specqp.rank.rules.Patterns;
import org.specqp.store.Block;
import org.specqp.store.BlockCursor;
import org.specqp.store.Histogram;
import org.specqp.store.Relation;
import org.specqp.store.Scores;
import org.specqp.store.Store;
import org.specqp.store.Terms;
import org.specqp.util.Budget;

/**
 * Any single pattern: with a variable predicate, a repeated variable, or variables in a triple
 * term. It merges the store's lists that may hold a match, and keeps the triples that fit.
 */
final class PatternList extends ScoredList {
  private static final long HEAD_BYTES = 96;

  private final ListCompiler wide;
  private final Store store;
  private final Triple pattern;
  private final int[] visibleSlots;
  private final boolean hasHiddenVariables;

  private record Head(long predicate, Relation relation, Block first, BlockCursor cursor) {}

  PatternList(ListCompiler compiler, Triple pattern, double weight) {
    super(compiler, pattern, weight);
    this.wide = compiler.including(List.of(pattern));
    this.store = compiler.store();
    this.pattern = pattern;
    this.visibleSlots = Arrays.stream(compiler.slots(pattern)).filter(slot -> slot >= 0).toArray();
    this.hasHiddenVariables = wide.variables().size() > compiler.variables().size();
  }

  private List<Head> heads(long[] binding) {
    return heads(binding, resolve(pattern.getObject(), binding));
  }

  private List<Head> heads(long[] binding, long knownObject) {
    long subject = resolve(pattern.getSubject(), binding);
    long predicate = resolve(pattern.getPredicate(), binding);
    long[] objects = objects(binding, knownObject);
    long object = objects.length == 1 ? objects[0] : Terms.ANY;
    long[] predicates;
    if (predicate == Terms.ANY) {
      predicates = store.predicates(subject, object);
    } else if (pattern.getPredicate().isVariable() && store.isBookkeeping(predicate)) {
      predicates = new long[0];
    } else {
      predicates = new long[] {predicate};
    }
    List<Head> heads = new ArrayList<>();
    for (long candidate : predicates) {
      wide.budget().tick();
      Relation relation = store.relation(candidate);
      for (long each : objects) {
        Block first = TripleList.first(relation, subject, each);
        if (first.size() > 0) {
          heads.add(new Head(candidate, relation, first, new BlockCursor(relation, first)));
        }
      }
    }
    return heads;
  }

  /**
   * Returns the ids that the object can have; a triple term with a number in it may be stored in
   * several spellings.
   */
  private long[] objects(long[] binding, long object) {
    Node term = pattern.getObject();
    if (object != Terms.ANY || !term.isTripleTerm()) {
      return new long[] {object};
    }
    long[] parts =
        Patterns.terms(term.getTriple()).stream()
            .mapToLong(part -> resolve(part, binding))
            .toArray();
    // The store knows the spellings of the terms that reifiers have.
    boolean known =
        pattern.getPredicate().equals(RDF.Nodes.reifies)
            && Arrays.stream(parts).noneMatch(id -> id == Terms.ANY);
    long[] stored = known ? store.tripleTerms(parts[0], parts[1], parts[2]) : null;
    return stored == null ? new long[] {Terms.ANY} : Arrays.stream(stored).distinct().toArray();
  }

  /** Returns the id that a term must have under a binding, if that is certain. */
  private long resolve(Node term, long[] binding) {
    if (term.isVariable()) {
      return binding[slot(term)];
    }
    if (term.isConcrete()) {
      return store.terms().id(term);
    }
    List<Node> parts = new ArrayList<>();
    for (Node part : Patterns.terms(term.getTriple())) {
      long id = resolve(part, binding);
      if (id == Terms.ANY || StoredForms.varies(store.terms().node(id))) {
        return Terms.ANY;
      }
      parts.add(store.terms().node(id));
    }
    return store.terms().id(NodeFactory.createTripleTerm(parts.get(0), parts.get(1), parts.get(2)));
  }

  private int slot(Node variable) {
    return wide.variables().indexOf(Var.alloc(variable));
  }

  private boolean unify(Node term, long id, long[] binding) {
    if (term.isVariable()) {
      int slot = slot(term);
      binding[slot] = binding[slot] == Terms.ANY ? id : binding[slot];
      return binding[slot] == id;
    }
    if (term.isConcrete()) {
      return true;
    }
    Node found = store.terms().node(id);
    if (!found.isTripleTerm()) {
      return false;
    }
    List<Node> wanted = Patterns.terms(term.getTriple());
    List<Node> parts = Patterns.terms(found.getTriple());
    for (int i = 0; i < parts.size(); i++) {
      long part = store.terms().id(parts.get(i));
      Node inner = wanted.get(i);
      if (inner.isConcrete() ? store.terms().id(inner) != part : !unify(inner, part, binding)) {
        return false;
      }
    }
    return true;
  }

  @Override
  double findHighest() {
    return bestRaw(new long[0]);
  }

  @Override
  double bestRaw(long[] binding) {
    wide.counters().probe();
    Matches matches = new Matches(wide.widen(binding));
    return matches.next() ? matches.rawScore : Scores.ABSENT;
  }

  @Override
  public long size(long[] binding) {
    return heads(wide.widen(binding)).stream().mapToLong(head -> head.first().total()).sum();
  }

  @Override
  public boolean mayRepeat() {
    // Two stored triple terms can differ only in how a literal in them is spelled.
    return hasHiddenVariables || pattern.getObject().isTripleTerm();
  }

  @Override
  public Histogram histogram() {
    List<Histogram> parts = new ArrayList<>();
    for (Head head : heads(wide.widen(new long[0]))) {
      Block first = head.first();
      parts.add(first.isWhole() ? first.histogram() : head.relation().histogram(first));
    }
    return Histogram.sum(parts);
  }

  @Override
  public Cursor open(long[] binding, Budget budget) {
    Matches matches = new Matches(wide.widen(binding));
    budget.charge(HEAD_BYTES * matches.heads.size());
    return matches;
  }

  private final class Matches implements Cursor {
    final PriorityQueue<Head> heads =
        new PriorityQueue<>(Comparator.comparingDouble(head -> -head.cursor().score()));
    double rawScore;
    private final long[] given;
    private final long[] current;
    private final boolean objectIsKnown;
    private long size;

    Matches(long[] given) {
      this.given = given;
      this.current = given.clone();
      long object = resolve(pattern.getObject(), given);
      this.objectIsKnown = object != Terms.ANY;
      for (Head head : heads(given, object)) {
        size += head.first().total();
        advance(head);
      }
    }

    @Override
    public long size() {
      return size;
    }

    private void advance(Head head) {
      if (head.cursor().next()) {
        heads.add(head);
      }
    }

    @Override
    public boolean next() {
      while (!heads.isEmpty()) {
        wide.budget().tick();
        wide.counters().read(1);
        Head head = heads.remove();
        System.arraycopy(given, 0, current, 0, given.length);
        rawScore = head.cursor().score();
        boolean fits =
            unify(pattern.getSubject(), head.cursor().subject(), current)
                && unify(pattern.getPredicate(), head.predicate(), current)
                && (objectIsKnown || unify(pattern.getObject(), head.cursor().object(), current));
        advance(head);
        if (fits) {
          return true;
        }
      }
      return false;
    }

    @Override
    public double contribution() {
      return PatternList.this.contribution(rawScore);
    }

    @Override
    public void bind(long[] target) {
      for (int slot : visibleSlots) {
        target[slot] = current[slot];
      }
    }
  }
}
