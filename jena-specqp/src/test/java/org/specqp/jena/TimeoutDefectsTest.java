package org.specqp.jena;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.apache.jena.Jena;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.query.ARQ;
import org.apache.jena.query.QueryCancelledException;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.sparql.core.DatasetGraphFactory;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.sparql.exec.UpdateExec;
import org.apache.jena.sparql.graph.GraphWrapper;
import org.apache.jena.sparql.util.Context;
import org.apache.jena.sys.JenaSystem;
import org.apache.jena.util.iterator.ExtendedIterator;
import org.junit.jupiter.api.Test;

/** What {@link TripleTermScans}, {@code Deadline} and the server's update timeout are for. */
class TimeoutDefectsTest {
  static {
    JenaSystem.init();
  }

  private static final String DATA =
      "<urn:a> <urn:p> 1 {| <urn:q> 1 |}, 2 {| <urn:q> 2 |}, 3 {| <urn:q> 3 |} .";

  @Test
  void aScanForTripleTermsGoesOnAfterItIsCancelled() {
    assertThat(triplesReadAfterCancelling(false)).isGreaterThan(1);
    assertThat(triplesReadAfterCancelling(true)).isOne();
  }

  private static int triplesReadAfterCancelling(boolean guarded) {
    Context context = ARQ.getContext().copy();
    AtomicBoolean signal = Context.getOrSetCancelSignal(context);
    AtomicInteger read = new AtomicInteger();
    Graph cancelling =
        new GraphWrapper(RDFParser.fromString(DATA, Lang.TURTLE).toGraph()) {
          @Override
          public ExtendedIterator<Triple> find(Node subject, Node predicate, Node object) {
            signal.set(true);
            return super.find(subject, predicate, object).filterKeep(t -> read.addAndGet(1) > 0);
          }
        };
    if (guarded) {
      TripleTermScans.makeCancellable(context);
    }
    String query = "ASK { ?r ?reifies <<( ?s <urn:none> ?o )>> }";
    catchThrowable(() -> QueryExec.graph(cancelling).query(query).context(context).ask());
    return read.get();
  }

  @Test
  void theAlarmCannotGoOffWhileThePlanIsSetUp() {
    Context context = ARQ.getContext().copy();
    AtomicBoolean signal = Context.getOrSetCancelSignal(context);
    List<Boolean> cancelled = new ArrayList<>();
    Graph slow =
        new GraphWrapper(RDFParser.fromString(DATA, Lang.TURTLE).toGraph()) {
          @Override
          public ExtendedIterator<Triple> find(Node subject, Node predicate, Node object) {
            LockSupport.parkNanos(MILLISECONDS.toNanos(200));
            cancelled.add(signal.get());
            return super.find(subject, predicate, object);
          }
        };

    catchThrowable(
        () ->
            QueryExec.graph(slow)
                .query("SELECT * { ?s ?p ?o } OFFSET 1")
                .context(context)
                .timeout(1, MILLISECONDS)
                .select()
                .hasNext());
    // Jena 6.2.0 has mended this.
    assertThat(cancelled).containsExactly(!Jena.VERSION.startsWith("5."));
  }

  @Test
  void anUpdatesSecondWhereGetsNoTime() {
    Graph slow =
        new GraphWrapper(RDFParser.fromString(DATA, Lang.TURTLE).toGraph()) {
          @Override
          public ExtendedIterator<Triple> find(Node subject, Node predicate, Node object) {
            return super.find(subject, predicate, object)
                .filterKeep(
                    triple -> {
                      LockSupport.parkNanos(MILLISECONDS.toNanos(30));
                      return true;
                    });
          }
        };
    String update = "INSERT {} WHERE { ?s ?p ?o } ;";
    Consumer<String> run =
        text ->
            UpdateExec.dataset(DatasetGraphFactory.wrap(slow))
                .update(text)
                .timeout(1, TimeUnit.HOURS)
                .execute();

    run.accept(update);
    assertThat(catchThrowable(() -> run.accept(update + update)))
        .isInstanceOf(QueryCancelledException.class);
  }
}
