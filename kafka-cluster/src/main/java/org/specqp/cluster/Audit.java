package org.specqp.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Compares what the clients were told, and what the servers hold, with the log itself. */
final class Audit {
  private static final Pattern ITEM =
      Pattern.compile("item(\\d+)(?: a :Item|> <[^>]*#type> <[^>]*Item> \\.)");

  private final History history;
  private final List<String> violations = new ArrayList<>();

  /** The items of the log, by the offset at which each is complete. */
  private final NavigableMap<Long, Integer> log = new TreeMap<>();

  Audit(History history, List<ConsumerRecord<byte[], byte[]>> records) {
    this.history = history;
    StringBuilder commit = new StringBuilder();
    for (ConsumerRecord<byte[], byte[]> record : records) {
      String text = new String(record.value(), UTF_8);
      if (record.headers().lastHeader("SpecQP-Part") == null) {
        note(record.offset(), text);
      } else if (record.headers().lastHeader("SpecQP-Commit") == null) {
        commit.append(text);
      } else {
        note(record.offset(), commit.append(text));
        commit.setLength(0);
      }
    }
  }

  private void note(long offset, CharSequence text) {
    Matcher item = ITEM.matcher(text);
    if (item.find()) {
      log.put(offset, Integer.valueOf(item.group(1)));
    } else {
      violations.add("the commit at offset " + offset + " has no item");
    }
  }

  /** Returns every broken promise. */
  List<String> violations(List<Http> servers) {
    checkReplies();
    List<String> quads = servers.get(0).quads(log.lastKey());
    for (Http server : servers) {
      require(
          server.quads(log.lastKey()).equals(quads),
          "the server on port %d has other data",
          server.port());
      Http.Reply last = server.query(Workload.QUERY, log.lastKey()).ok();
      checkRead(new History.Read(log.lastKey(), last));
    }
    checkData(quads);
    return violations;
  }

  /** Returns the broken promises that show in the replies alone. */
  List<String> checkReplies() {
    checkWrites();
    history.reads.forEach(this::checkRead);
    return violations;
  }

  private void checkWrites() {
    Set<Integer> logged = new HashSet<>(log.values());
    require(logged.size() == log.size(), "the log has a write twice");
    history.writes.forEach(
        (item, reply) -> {
          if (reply.isOk()) {
            require(
                item.equals(log.get(reply.offset())),
                "item %d was acknowledged at %d, but is not there",
                item,
                reply.offset());
          } else if (reply.status() == 503) {
            require(!logged.contains(item), "item %d was refused, but is in the log", item);
          } else {
            require(
                reply.status() == Http.LOST || reply.status() == 504,
                "item %d got %s",
                item,
                reply);
          }
        });
  }

  private void checkRead(History.Read read) {
    Http.Reply reply = read.reply();
    if (!reply.isOk()) {
      require(reply.status() == Http.LOST || reply.status() == 503, "a query got %s", reply);
      return;
    }
    require(
        reply.offset() >= read.minOffset(),
        "a query for %d was answered at %d",
        read.minOffset(),
        reply.offset());
    Collection<Integer> items = log.headMap(reply.offset(), true).values();
    List<Integer> best =
        items.stream()
            .sorted(Comparator.comparingLong(Workload::score).reversed())
            .limit(5)
            .toList();
    List<String> rows = reply.rows();
    boolean right = rows.size() == best.size();
    for (int i = 0; right && i < best.size(); i++) {
      String[] row = rows.get(i).split(",", -1);
      double score = (double) Workload.score(best.get(i)) / Workload.score(best.get(0));
      right =
          row[0].equals("item" + best.get(i))
              && Math.abs(Double.parseDouble(row[1]) - score) < 1e-12
              && Integer.parseInt(row[2]) == items.size();
    }
    require(
        right,
        "at offset %d the best of %d are %s, not %s",
        reply.offset(),
        items.size(),
        best,
        rows);
  }

  /** Returns the broken promises, with those that a server's final data shows. */
  List<String> checkData(List<String> quads) {
    Set<String> all = new HashSet<>(quads);
    int tickets = 0;
    for (int item : log.values()) {
      if (!history.produced.contains(item)) {
        String padding = "x".repeat(Workload.isLarge(item) ? 600_000 : 1);
        require(
            all.contains(",item" + item + ",padding," + padding), "item %d is there in part", item);
        require(
            all.contains(",item" + item + ",ticket," + ++tickets),
            "item %d lacks ticket %d",
            item,
            tickets);
      }
    }
    // Each item has a type and two triples for its score; the counter is one triple.
    int expected = 3 * log.size() + 2 * tickets + 1;
    require(quads.size() == expected, "there are %d quads instead of %d", quads.size(), expected);
    return violations;
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private void require(boolean kept, String otherwise, Object... values) {
    if (!kept) {
      violations.add(otherwise.formatted(values));
    }
  }

  String summary() {
    long acknowledged = history.writes.values().stream().filter(Http.Reply::isOk).count();
    long refused = history.writes.values().stream().filter(reply -> reply.status() == 503).count();
    return "%d writes acknowledged, %d refused, %d without a verdict (%d of those were kept); %d answers checked"
        .formatted(
            acknowledged,
            refused,
            history.writes.size() - acknowledged - refused,
            log.size() - acknowledged,
            history.reads.stream().filter(read -> read.reply().isOk()).count());
  }
}
