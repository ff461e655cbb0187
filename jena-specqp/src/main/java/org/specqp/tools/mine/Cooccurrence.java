package org.specqp.tools.mine;

import java.util.LinkedHashMap;
import java.util.Map;
import org.specqp.tools.mine.source.Facts;
import org.specqp.tools.mine.source.Progress;
import org.specqp.tools.mine.source.Scratch;
import org.specqp.tools.mine.source.Scratch.Longs;
import org.specqp.tools.mine.source.Source;
import org.specqp.tools.mine.source.Thresholds;

/**
 * Counts how often two objects of a predicate share a subject, as a sparse matrix product taken one
 * row at a time (Gustavson's algorithm), so that no table of pairs is ever held.
 *
 * <p>An <em>item</em> is a predicate with an object that has enough subjects to be in a rule. A
 * <em>basket</em> holds the items of one subject under one predicate. An item's row is the sum of
 * the baskets that it is in.
 */
final class Cooccurrence {
  private static final long END_OF_BASKET = -1;

  private final Facts facts;
  private final Thresholds thresholds;
  private final Scratch scratch;
  private final Progress progress;
  private final Map<Long, Items> itemsByPredicate = new LinkedHashMap<>();

  /** By item: the object's id, and how many subjects have it. */
  private final Longs objects;

  private final Longs subjectCounts;

  /** All baskets in a row, each closed by {@link #END_OF_BASKET}. */
  private final Longs baskets;

  /** One predicate's items, which are numbered consecutively in the order of their objects' ids. */
  private static final class Items {
    final long first;
    long end;
    long subjects;

    Items(long first) {
      this.first = first;
      this.end = first;
    }
  }

  Cooccurrence(Facts facts, Thresholds thresholds, Scratch scratch, Progress progress) {
    this.facts = facts;
    this.thresholds = thresholds;
    this.scratch = scratch;
    this.progress = progress;
    this.objects = scratch.empty();
    this.subjectCounts = scratch.empty();
    this.baskets = scratch.empty();
  }

  void mine(RuleCollector rules) {
    ItemCounter counter = new ItemCounter();
    facts.scan("Counting the subjects of each object", Source.Order.POS, counter);
    counter.endRun();
    BasketFiller filler = new BasketFiller();
    facts.scan("Collecting the objects of each subject", Source.Order.SPO, filler);
    filler.endBasket();

    Rows rows = new Rows();
    progress.stage("Comparing objects", objects.size(), "objects");
    long tooCommon = 0;
    for (Map.Entry<Long, Items> entry : itemsByPredicate.entrySet()) {
      Items items = entry.getValue();
      for (long item = items.first; item < items.end; item++) {
        rows.offer(item, items, rules);
        rules.finishObject(entry.getKey(), objects.get(item));
        tooCommon += rows.isInABasket(item) && isTooCommon(item, items) ? 1 : 0;
        progress.step();
      }
    }
    if (tooCommon > 0) {
      progress.say("Targets left out because nearly every subject has them: %,d", tooCommon);
    }
  }

  private boolean isTooCommon(long item, Items items) {
    return (double) subjectCounts.get(item) / items.subjects > thresholds.maxShare();
  }

  /** Makes an item of each long enough run of one predicate and object. */
  private final class ItemCounter implements Source.Visitor {
    private long runPredicate;
    private long runObject;
    private long length;

    @Override
    public void triple(long subject, long predicate, long object) {
      if (predicate != runPredicate || object != runObject) {
        endRun();
        runPredicate = predicate;
        runObject = object;
      }
      length++;
    }

    void endRun() {
      if (length > 0 && length >= thresholds.minSupport() && facts.isChosen(runPredicate)) {
        itemsByPredicate.computeIfAbsent(runPredicate, key -> new Items(objects.size())).end++;
        objects.append(runObject);
        subjectCounts.append(length);
      }
      length = 0;
    }
  }

  /** Makes a basket of each run of one subject and predicate that has two items or more. */
  private final class BasketFiller implements Source.Visitor {
    private final Items none = new Items(0);
    private Items items = none;
    private boolean started;
    private long runSubject;
    private long runPredicate;
    private long start;

    @Override
    public void triple(long subject, long predicate, long object) {
      if (!started || subject != runSubject || predicate != runPredicate) {
        endBasket();
        started = true;
        runSubject = subject;
        runPredicate = predicate;
        items = itemsByPredicate.getOrDefault(predicate, none);
        items.subjects++;
      }
      long item = objects.search(items.first, items.end, object);
      if (item >= 0) {
        baskets.append(item);
      }
    }

    void endBasket() {
      if (baskets.size() - start < 2) {
        baskets.truncate(start);
      } else {
        baskets.append(END_OF_BASKET);
        start = baskets.size();
      }
    }
  }

  /** Finds the baskets of each item, by a counting sort, and sums them. */
  private final class Rows {
    /** Item i's baskets begin at the positions listed from {@code bounds[i]} to the next bound. */
    private final Longs bounds = scratch.zeros(objects.size() + 1);

    private final Longs basketStarts;

    /** By item: subjects shared with the current item. All zero between rows. */
    private final Longs shared = scratch.zeros(objects.size());

    private final Longs touched = scratch.empty();

    Rows() {
      for (long at = 0; at < baskets.size(); at++) {
        if (baskets.get(at) != END_OF_BASKET) {
          bounds.increase(baskets.get(at), 1);
        }
      }
      for (long item = 1; item < bounds.size(); item++) {
        bounds.increase(item, bounds.get(item - 1));
      }
      basketStarts = scratch.zeros(bounds.get(objects.size()));
      long start = 0;
      for (long at = 0; at < baskets.size(); at++) {
        long item = baskets.get(at);
        if (item == END_OF_BASKET) {
          start = at + 1;
        } else {
          basketStarts.set(bounds.increase(item, -1), start);
        }
      }
    }

    boolean isInABasket(long item) {
      return bounds.get(item) < bounds.get(item + 1);
    }

    void offer(long item, Items items, RuleCollector rules) {
      for (long entry = bounds.get(item), end = bounds.get(item + 1); entry < end; entry++) {
        addBasket(basketStarts.get(entry));
      }
      long subjects = subjectCounts.get(item);
      for (long i = 0; i < touched.size(); i++) {
        long other = touched.get(i);
        long both = shared.get(other);
        shared.set(other, 0);
        if (other != item && both >= thresholds.minSupport() && !isTooCommon(other, items)) {
          long breadth = subjectCounts.get(other);
          rules.offer(
              new RuleCandidate(
                  RuleCandidate.Form.OBJECT, objects.get(other), both, subjects, both, breadth));
        }
      }
      touched.truncate(0);
    }

    private void addBasket(long start) {
      long at = start;
      for (long item = baskets.get(at); item != END_OF_BASKET; item = baskets.get(++at)) {
        if (shared.increase(item, 1) == 1) {
          touched.append(item);
        }
      }
    }
  }
}
