package org.specqp.kafka;

import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.apache.commons.lang3.StringUtils;
import org.apache.jena.query.ReadWrite;
import org.apache.jena.query.TxnType;
import org.apache.jena.sparql.JenaTransactionException;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.web.HttpSC;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.specqp.fuseki.RefusalException;
import org.specqp.fuseki.Replica;

/** A ranked TDB2 database that follows a Kafka topic, and writes through it while it is elected. */
final class ReplicaDataset extends LoggedDataset implements Replica {
  private static final String AWAITS_BASE =
      "the database has data that the log has not confirmed as its start, so it is not served";

  private static final String STALE =
      "the server is further behind the log than --max-staleness (sq:maxStaleness) allows";

  private final Replication replication;
  private final Applier applier;
  private final Election election;
  private final LogWatch watch;
  private final @Nullable Duration maxStaleness;
  private final List<Loop> loops;
  private final Thread leaveAtExit;
  private final AtomicBoolean closed = new AtomicBoolean();

  @SuppressWarnings("ThreadLocalUsage")
  private final ThreadLocal<@Nullable Write> writes = new ThreadLocal<>();

  @SuppressWarnings("ThreadLocalUsage")
  private final ThreadLocal<@Nullable LongConsumer> observers = new ThreadLocal<>();

  ReplicaDataset(DatasetGraph ranked, Replication replication, Source source) {
    super(ranked);
    this.replication = replication;
    Notices notices = new Notices(replication.clients(), replication.topic(), source.deadLetters());
    this.applier = new Applier(replication, notices);
    this.election = new Election(replication);
    this.watch = new LogWatch(replication);
    this.maxStaleness = source.maxStaleness();
    Follower follower = new Follower(replication, notices, applier, election::endTerm);
    Loop electing = new Loop("election", election::step, election::close);
    this.loops =
        List.of(
            electing,
            new Loop("follower", follower::step, follower::close),
            new Loop("watch", watch::step, () -> {}));
    this.leaveAtExit = new Thread(electing::close);
  }

  /** Asks the brokers once, so that a database of another log is refused at once, and starts. */
  void start() {
    try {
      watch.contact();
    } catch (DivergedException e) {
      replication.topic().close();
      throw e;
    }
    Runtime.getRuntime().addShutdownHook(leaveAtExit);
    loops.forEach(Loop::start);
  }

  @Override
  public DatasetGraph dataset() {
    return this;
  }

  @Override
  public Status status() {
    Progress progress = replication.progress();
    Position position = replication.copy().committed();
    Publisher publisher = election.publisher();
    Duration staleness = progress.staleness();
    boolean stale = maxStaleness != null && staleness.compareTo(maxStaleness) > 0;
    boolean caughtUp = progress.isCaughtUp() && !stale && !position.awaitsBase();
    return new Status(
        position.offset(),
        progress.lag(),
        caughtUp,
        progress.isConnected(),
        publisher != null
            && progress.writeProblem().isEmpty()
            && progress.read() >= publisher.termStart(),
        "%016x".formatted(position.digest()),
        replication.fingerprint().text(),
        replication.fingerprint().mismatch(position.settings()),
        progress
            .problem()
            .or(() -> Optional.of(AWAITS_BASE).filter(text -> position.awaitsBase()))
            .or(() -> Optional.of(STALE).filter(text -> stale)),
        staleness,
        watch.warnings());
  }

  @Override
  public void offerToWrite() {
    election.stand();
  }

  @Override
  public boolean await(long offset, long millis) {
    return offset <= replication.copy().committed().offset()
        || (offset < Long.MAX_VALUE && replication.progress().await(offset + 1, millis));
  }

  @Override
  public void observe(LongConsumer offsets, Runnable request) {
    requireServing();
    offsets.accept(replication.copy().committed().offset());
    observers.set(offsets);
    try {
      request.run();
    } finally {
      observers.remove();
    }
  }

  private void requireServing() {
    String diverged = replication.progress().diverged();
    if (diverged != null || replication.copy().committed().awaitsBase()) {
      throw notServing(Objects.requireNonNullElse(diverged, AWAITS_BASE));
    }
  }

  private static RefusalException notServing(String reason) {
    return new RefusalException(HttpSC.SERVICE_UNAVAILABLE_503, StringUtils.capitalize(reason));
  }

  private void report(long offset) {
    LongConsumer observer = observers.get();
    if (observer != null) {
      observer.accept(offset);
    }
  }

  @Override
  Write write() {
    Write write = writes.get();
    if (write == null) {
      throw new JenaTransactionException("A replica is written only in a WRITE transaction");
    }
    return write;
  }

  @Override
  public void begin() {
    begin(TxnType.READ);
  }

  @Override
  public void begin(ReadWrite mode) {
    begin(TxnType.convert(mode));
  }

  @Override
  public void begin(TxnType type) {
    if (isInTransaction()) {
      throw new JenaTransactionException("Already in a transaction");
    }
    requireServing();
    if (type == TxnType.WRITE) {
      beginWrite();
      return;
    }
    super.begin(TxnType.READ);
    Position position = replication.copy().positionIfTrusted();
    if (position == null) {
      super.end();
      throw notServing(LocalCopy.BYPASSED);
    }
    report(position.offset());
  }

  private void beginWrite() {
    try {
      Write write = Write.begin(replication, election.publisher());
      writes.set(write);
      report(write.offset());
    } catch (DivergedException e) {
      replication.progress().diverge(e);
      throw notServing(String.valueOf(e.getMessage()));
    }
  }

  /** A reader cannot become a writer, which has to catch up first. */
  @Override
  public boolean promote() {
    return writes.get() != null;
  }

  @Override
  public boolean promote(Promote type) {
    return promote();
  }

  @Override
  public void commit() {
    finish(write -> report(write.commit(applier::refused)), super::commit);
  }

  @Override
  public void abort() {
    finish(write -> {}, super::abort);
  }

  @Override
  public void end() {
    finish(write -> {}, super::end);
  }

  private void finish(Consumer<Write> ofWrite, Runnable ofRead) {
    try (Write write = writes.get()) {
      writes.remove();
      if (write == null) {
        ofRead.run();
      } else {
        ofWrite.accept(write);
      }
    }
  }

  /** Stops following. The database stays open, for whoever opened it to close. */
  @Override
  public synchronized void close() {
    if (closed.compareAndSet(false, true)) {
      loops.forEach(Loop::stop);
      watch.close();
      replication.topic().close();
      loops.forEach(Loop::close);
      try {
        Runtime.getRuntime().removeShutdownHook(leaveAtExit);
      } catch (IllegalStateException exiting) {
        LoggerFactory.getLogger(ReplicaDataset.class).debug("Closed while Java exits");
      }
    }
  }
}
