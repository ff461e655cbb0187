package org.specqp.kafka;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.io.IOException;
import java.io.StringReader;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.SystemUtils;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.commons.lang3.math.NumberUtils;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.CooperativeStickyAssignor;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.errors.SslAuthenticationException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.specqp.BadInputException;
import org.specqp.fuseki.Replica;
import org.specqp.host.UserText;

/**
 * Makes Kafka's clients from the user's properties, and keeps their secrets out of messages. Where
 * the user says nothing, Kafka's defaults hold, but for the few here that give their reason.
 */
final class Clients {
  private static final long MAX_BLOCK_MILLIS = 10_000;
  private static final Pattern SECRET =
      Pattern.compile("(?i)password|secret|jaas|\\.key$|token|credential|user\\.info");
  private static final Pattern NOT_SECRET =
      Pattern.compile("required|requisite|sufficient|optional|username|password|.*LoginModule");
  private static final Pattern QUOTED = Pattern.compile("\"((?:\\\\.|[^\"\\\\])+)\"");

  private final Map<String, Object> common = new HashMap<>();
  private final List<String> secrets = new ArrayList<>();
  private final String group;
  private final String transactionalId;
  private final String ownGroup;

  /** The place tells this server's database from any other on its machine. */
  Clients(Replica.Source source, String place) {
    // No server writes until the group has missed a dead writer, or heard that one has left.
    common.put("session.timeout.ms", "10000");
    common.put("heartbeat.interval.ms", "1000");
    common.put("enable.metrics.push", "false");
    if (source.clientConfig() != null) {
      read(source.clientConfig());
    }
    common.put("bootstrap.servers", source.brokers());
    String name = "specqp-" + source.topic();
    this.group = Objects.toString(common.remove("group.id"), name);
    this.transactionalId = Objects.toString(common.remove("transactional.id"), name);
    this.ownGroup =
        serverGroups()
            + Objects.requireNonNullElseGet(
                common.get("client.id"), () -> "%s-%08x".formatted(host(), place.hashCode()));
  }

  private static String host() {
    try {
      return InetAddress.getLocalHost().getHostName();
    } catch (UnknownHostException e) {
      return Objects.requireNonNullElse(SystemUtils.getHostName(), "server");
    }
  }

  /** Returns how the names begin of the groups in which servers report their offsets. */
  String serverGroups() {
    return group + ".";
  }

  String ownGroup() {
    return ownGroup;
  }

  String writersRights() {
    return "a writer needs Write on the topic and on the transactional id %s, and Read on the group %s"
        .formatted(transactionalId, group);
  }

  private long number(String name, long otherwise) {
    return NumberUtils.toLong(String.valueOf(common.get(name)).strip(), otherwise);
  }

  Duration requestTimeout() {
    return Duration.ofMillis(number("request.timeout.ms", 30_000));
  }

  Duration sessionTimeout() {
    return Duration.ofMillis(number("session.timeout.ms", 0));
  }

  Duration transactionTimeout() {
    return Duration.ofMillis(number("transaction.timeout.ms", 60_000));
  }

  /** Returns how often offsets are reported, and the topic's settings are read. */
  Duration reportInterval() {
    return Duration.ofMillis(number("auto.commit.interval.ms", 5000));
  }

  /** Returns the size of the largest record that the writer's own client takes. */
  long maxRequestBytes() {
    return Math.min(number("max.request.size", 1 << 20), number("buffer.memory", 32 << 20));
  }

  private void read(Path file) {
    Properties properties = new Properties();
    try {
      properties.load(new StringReader(UserText.read(file)));
    } catch (IOException | IllegalArgumentException e) {
      throw new BadInputException(file + ": it is not a file of Java properties");
    }
    for (String name : properties.stringPropertyNames()) {
      String value = properties.getProperty(name);
      common.put(name, value);
      if (SECRET.matcher(name).find()) {
        // Kafka quotes the word at which a JAAS line stops making sense.
        Stream.of(
                Stream.of(value.strip()),
                QUOTED.matcher(value).results().map(quoted -> quoted.group(1)),
                Pattern.compile("[^\\p{L}\\p{N}_$.-]+").splitAsStream(value))
            .flatMap(words -> words)
            .filter(word -> !word.isEmpty() && !NOT_SECRET.matcher(word).matches())
            .forEach(secrets::add);
      }
    }
    secrets.sort(Comparator.comparingInt(String::length).reversed());
  }

  /** Returns what went wrong, fit for a log or a reply. The failure itself must go into neither. */
  String describe(Throwable failure) {
    if (failure instanceof DeadLetterException letter) {
      return letter.getMessage() + ": " + describe(Objects.requireNonNull(letter.getCause()));
    } else if (isTimeout(failure)) {
      return "no broker answered in time";
    }
    Throwable root = ExceptionUtils.getRootCause(failure);
    String message =
        root instanceof KafkaException && root.getMessage() != null
            ? root.getMessage()
            : ExceptionUtils.getMessage(root);
    if (ExceptionUtils.indexOfType(failure, SslAuthenticationException.class) >= 0) {
      message = "TLS failed; check the ssl.* client properties (" + message + ")";
    }
    for (String secret : secrets) {
      message =
          message.replaceAll(
              "(?<![\\p{L}\\p{N}])" + Pattern.quote(secret) + "(?![\\p{L}\\p{N}])", "[hidden]");
    }
    return message;
  }

  static boolean isTimeout(Throwable failure) {
    return ExceptionUtils.indexOfType(failure, java.util.concurrent.TimeoutException.class) >= 0
        || ExceptionUtils.indexOfType(
                failure, org.apache.kafka.common.errors.TimeoutException.class)
            >= 0;
  }

  Admin admin() {
    return Admin.create(adminSettings());
  }

  /** Its requests are tiny, and its patience is how long an outage goes unreported. */
  Map<String, Object> adminSettings() {
    long request = number("request.timeout.ms", number("default.api.timeout.ms", 4000) / 2);
    Map<String, Object> settings = with(Map.of());
    settings.putIfAbsent("request.timeout.ms", Long.toString(request));
    settings.putIfAbsent(
        "default.api.timeout.ms", Long.toString(Math.min(2 * request, Integer.MAX_VALUE)));
    settings.putIfAbsent("socket.connection.setup.timeout.ms", Long.toString(request));
    return settings;
  }

  /** Reads what is committed, from wherever it is told to. */
  KafkaConsumer<byte[], byte[]> reader() {
    Map<String, Object> settings =
        with(Map.of("isolation.level", "read_committed", "auto.offset.reset", "none"));
    // One poll is one transaction of TDB2, whose commit costs as much as many small records.
    settings.putIfAbsent("max.poll.records", 5000);
    return consumer(settings);
  }

  /** A member of the writers' group, which keeps its partition when others join. */
  KafkaConsumer<byte[], byte[]> candidate() {
    return consumer(
        with(
            Map.of(
                "group.id",
                group,
                "group.protocol",
                "classic",
                "partition.assignment.strategy",
                List.of(CooperativeStickyAssignor.class),
                "auto.offset.reset",
                "latest")));
  }

  private static KafkaConsumer<byte[], byte[]> consumer(Map<String, Object> settings) {
    settings.put("enable.auto.commit", false);
    settings.put("allow.auto.create.topics", false);
    return new KafkaConsumer<>(settings, new ByteArrayDeserializer(), new ByteArrayDeserializer());
  }

  /** A transactional one shares its id with those of all other servers, and so fences them. */
  KafkaProducer<byte[], byte[]> producer(boolean transactional) {
    Map<String, Object> settings = with(Map.of("acks", "all", "enable.idempotence", true));
    // A client waits for each commit, and nothing else is sent meanwhile.
    settings.putIfAbsent("max.block.ms", MAX_BLOCK_MILLIS);
    settings.putIfAbsent("linger.ms", 0);
    // The topic's limit on size is for a batch, so parts that fit it must not be put together.
    settings.put("batch.size", 0);
    // The next commit is refused, and tried again, until the marker of the last one is written.
    settings.putIfAbsent("retry.backoff.ms", 10);
    if (transactional) {
      settings.put("transactional.id", transactionalId);
    } else {
      // A dead letter is as large as its topic let it be.
      settings.putIfAbsent("max.request.size", 32 << 20);
    }
    return new KafkaProducer<>(settings, new ByteArraySerializer(), new ByteArraySerializer());
  }

  private Map<String, Object> with(Map<String, Object> required) {
    Map<String, Object> settings = new HashMap<>(common);
    settings.putAll(required);
    return settings;
  }

  /** Waits until the brokers have a record; whatever goes wrong is a {@link KafkaException}. */
  RecordMetadata receipt(Future<RecordMetadata> sent) {
    return answer(
        sent, Math.max(requestTimeout().toMillis(), number("max.block.ms", MAX_BLOCK_MILLIS)));
  }

  /** Waits for the admin client, which keeps the time itself. */
  static <T> T answer(KafkaFuture<T> request) {
    return answer(request, Integer.MAX_VALUE);
  }

  private static <T> T answer(Future<T> request, long millis) {
    try {
      return request.get(millis, MILLISECONDS);
    } catch (ExecutionException e) {
      throw e.getCause() instanceof KafkaException cause ? cause : new KafkaException(e);
    } catch (java.util.concurrent.TimeoutException | InterruptedException e) {
      // The flag stays clear: on an interrupted thread, TDB2 would close its files.
      throw new KafkaException(e);
    }
  }
}
