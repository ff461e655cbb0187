package org.specqp.fuseki;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.search.Search;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.apache.jena.fuseki.server.DataAccessPoint;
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
    point.getDataService().addShutdownHandler(service -> all.meters.forEach(registry::remove));
  }

  private void count(String name, String description, ToDoubleFunction<RankingStatus> total) {
    meters.add(
        FunctionCounter.builder(name, dataset, total)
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
}
