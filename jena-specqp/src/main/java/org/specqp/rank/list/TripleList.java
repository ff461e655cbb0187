package org.specqp.rank.list;

import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.Var;
import org.jspecify.annotations.Nullable;
import org.specqp.rank.join.Counters;
import org.specqp.rank.plan.OneMatch;
import org.specqp.rank.plan.Slices;
import org.specqp.store.Block;
import org.specqp.store.BlockCursor;
import org.specqp.store.Histogram;
import org.specqp.store.Postings;
import org.specqp.store.Relation;
import org.specqp.store.Store;
import org.specqp.store.Terms;
import org.specqp.util.Budget;

/** The common case, which is one list of the store: a fixed predicate and two independent ends. */
final class TripleList extends ScoredList {
  private static final int NO_SLOT = -1;

  private final Store store;
  private final Counters counters;
  private final Triple pattern;
  private final int subjectSlot;
  private final int objectSlot;

  private @Nullable Relation relation;
  private long fixedSubject;
  private long fixedObject;
  private @Nullable Block asWritten;
  private long sizeAsWritten = -1;

  /** A search asks for a list's size, and then reads it. */
  private @Nullable Block last;

  TripleList(ListCompiler compiler, Triple pattern, double weight) {
    super(compiler, pattern, weight);
    this.store = compiler.store();
    this.counters = compiler.counters();
    this.pattern = pattern;
    this.subjectSlot = slot(pattern.getSubject(), compiler);
    this.objectSlot = slot(pattern.getObject(), compiler);
  }

  /** Neither a constant nor a hidden variable has a slot. */
  private static int slot(Node term, ListCompiler compiler) {
    return term instanceof Var variable ? compiler.variables().indexOf(variable) : NO_SLOT;
  }

  private Relation relation() {
    if (relation == null) {
      fixedSubject = id(pattern.getSubject());
      fixedObject = id(pattern.getObject());
      relation = store.relation(id(pattern.getPredicate()));
    }
    return relation;
  }

  private long id(Node term) {
    return term.isVariable() ? Terms.ANY : store.terms().id(term);
  }

  private Block asWritten() {
    if (asWritten == null) {
      Relation source = relation();
      asWritten = first(source, fixedSubject, fixedObject);
    }
    return asWritten;
  }

  /** Like {@link Relation#first}, but both ends may be fixed. */
  static Block first(Relation source, long subject, long object) {
    if (subject == Terms.ANY || object == Terms.ANY) {
      return source.first(subject, object);
    }
    Block.Builder match = new Block.Builder(subject, object, 1);
    double score = source.score(subject, object);
    if (score >= 0) {
      match.add(subject, object, score);
    }
    return match.build(0, match.size());
  }

  /** Like {@link #object}, it needs the {@link #relation} to have been asked for. */
  private long subject(long[] binding) {
    return subjectSlot == NO_SLOT ? fixedSubject : binding[subjectSlot];
  }

  private long object(long[] binding) {
    return objectSlot == NO_SLOT ? fixedObject : binding[objectSlot];
  }

  private Block first(long[] binding) {
    Relation source = relation();
    long subject = subject(binding);
    long object = object(binding);
    if (subject == fixedSubject && object == fixedObject) {
      return asWritten();
    }
    if (last == null || last.fixedSubject() != subject || last.fixedObject() != object) {
      last = first(source, subject, object);
    }
    return last;
  }

  @Override
  double findHighest() {
    return asWritten().best();
  }

  @Override
  double bestRaw(long[] binding) {
    counters.probe();
    Relation source = relation();
    long subject = subject(binding);
    long object = object(binding);
    if (subject == Terms.ANY || object == Terms.ANY) {
      return source.first(subject, object).best();
    }
    if ((fixedSubject == Terms.ANY) != (fixedObject == Terms.ANY) && asWritten().isWhole()) {
      return asWritten().scoreOf(fixedSubject == Terms.ANY ? subject : object);
    }
    return source.score(subject, object);
  }

  @Override
  public long size(long[] binding) {
    Relation source = relation();
    long subject = subject(binding);
    long object = object(binding);
    if (subject != fixedSubject || object != fixedObject) {
      return first(binding).total();
    }
    if (sizeAsWritten < 0) {
      boolean ground = subject != Terms.ANY && object != Terms.ANY;
      sizeAsWritten = ground ? asWritten().total() : source.size(subject, object);
    }
    return sizeAsWritten;
  }

  @Override
  public boolean mayRepeat() {
    return (subjectSlot == NO_SLOT && pattern.getSubject().isVariable())
        || (objectSlot == NO_SLOT && pattern.getObject().isVariable());
  }

  @Override
  public Histogram histogram() {
    return asWritten().isWhole() ? asWritten().histogram() : relation().histogram(asWritten());
  }

  @Override
  public Slices slices(long[] binding, int variable, Budget budget) {
    Relation source = relation();
    Postings stored = source.postings(subject(binding), object(binding), variable == subjectSlot);
    return stored == null
        ? super.slices(binding, variable, budget)
        : Slices.of(new Slices.Slice(stored, this::contribution), ceiling());
  }

  @Override
  public Cursor open(long[] binding, Budget budget) {
    relation();
    if (subject(binding) != Terms.ANY && object(binding) != Terms.ANY) {
      return new OneMatch(best(binding));
    }
    Block first = first(binding);
    long size = first.total();
    BlockCursor matches = new BlockCursor(relation(), first);
    return new Cursor() {
      @Override
      public long size() {
        return size;
      }

      @Override
      public boolean next() {
        boolean found = matches.next();
        counters.read(found ? 1 : 0);
        return found;
      }

      @Override
      public double contribution() {
        return TripleList.this.contribution(matches.score());
      }

      @Override
      public void bind(long[] target) {
        if (subjectSlot != NO_SLOT) {
          target[subjectSlot] = matches.subject();
        }
        if (objectSlot != NO_SLOT) {
          target[objectSlot] = matches.object();
        }
      }
    };
  }
}
