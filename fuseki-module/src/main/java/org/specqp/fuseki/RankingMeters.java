package org.specqp.fuseki;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.search.Search;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import org.apache.jena.fuseki.server.DataAccessPoint;
import org.specqp.host.DatabaseDisk;
import org.specqp.host.RankingStatus;

/** Shows one ranked dataset in Fuseki's metrics. */
final class RankingMeters {
  private final MeterRegistry registry;
  private final RankingStatus dataset;
  private final Tags tags;
  private final List<Meter> meters = new ArrayList<>();

  private RankingMeters(MeterRegistry registry, String name, RankingStatus dataset) {
    this.registry = registry;
    this.dataset = dataset;
    this.tags = Tags.of("dataset", name);
  }

  static void register(MeterRegistry registry, DataAccessPoint point, RankingStatus dataset) {
    RankingMeters all = new RankingMeters(registry, point.getName(), dataset);
    // After a reload, those of the dataset that had this name would be kept in place of ours.
    Search.in(registry)
        .name(name -> name.startsWith("specqp."))
        .tags(all.tags)
        .meters()
        .forEach(registry::remove);
    all.count("specqp.queries", "Ranked queries", ranked -> (double) ranked.queries());
    all.count(
        "specqp.query.seconds", "Time in ranked queries", ranked -> ranked.queryNanos() / 1e9);
    all.count("specqp.reads", "Matches read in order", ranked -> (double) ranked.reads());
    all.count("specqp.probes", "Scores looked up", ranked -> (double) ranked.probes());
    for (String state : RankingStatus.INDEX_STATES) {
      all.flag(state);
    }
    DatabaseDisk disk = DatabaseDisk.of(point.getDataService().getDataset());
    if (disk != null) {
      all.disk("live.bytes", "Bytes that the data and the index need", () -> disk.usage().live());
      all.disk("garbage.bytes", "Bytes that a compaction frees", () -> disk.usage().garbage());
      all.disk("full", "1 while writes are refused for lack of room", () -> disk.isFull() ? 1 : 0);
    }
    Replica replica = Replica.of(point.getDataService().getDataset());
    if (replica != null) {
      all.gauge("offset", "The last record applied", replica, log -> (double) log.offset());
      all.gauge("lag", "Offsets still to be read", replica, log -> (double) log.lag());
      all.gauge(
          "staleness", "Seconds behind the log", replica, log -> log.staleness().toMillis() / 1e3);
      all.gauge("connected", "1 if a broker answers", replica, log -> log.connected() ? 1 : 0);
      all.gauge("writer", "1 if this server writes", replica, log -> log.writer() ? 1 : 0);
      all.gauge(
          "problem",
          "1 if the log is not being followed",
          replica,
          log -> log.problem().isPresent() ? 1 : 0);
      all.gauge(
          "mismatch",
          "1 if the last writer had other settings",
          replica,
          log -> log.mismatch().isPresent() ? 1 : 0);
    }
    point.getDataService().addShutdownHandler(service -> all.meters.forEach(registry::remove));
  }

  private void count(String name, String description, ToDoubleFunction<RankingStatus> total) {
    meters.add(
        FunctionCounter.builder(name, dataset, total)
            .description(description)
            .tags(tags)
            .register(registry));
  }

  private void disk(String name, String description, Supplier<Number> value) {
    meters.add(
        Gauge.builder("specqp.disk." + name, value)
            .description(description)
            .tags(tags)
            .register(registry));
  }

  private void flag(String state) {
    meters.add(
        Gauge.builder(
                "specqp.index.state", dataset, ranked -> ranked.indexState().equals(state) ? 1 : 0)
            .description("1 for the state that the score index is in")
            .tags(tags.and("state", state))
            .register(registry));
  }

  private void gauge(
      String name, String description, Replica replica, ToDoubleFunction<Replica.Status> value) {
    meters.add(
        Gauge.builder("specqp.log." + name, replica, log -> value.applyAsDouble(log.status()))
            .description(description)
            .tags(tags)
            .register(registry));
  }
}
