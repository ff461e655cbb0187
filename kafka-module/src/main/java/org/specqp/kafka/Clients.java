package org.specqp.kafka;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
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
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.CooperativeStickyAssignor;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.SslAuthenticationException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.specqp.BadInputException;
import org.specqp.fuseki.Replica;
import org.specqp.host.UserText;

/** Makes Kafka's clients from the user's properties, and keeps their secrets out of messages. */
final class Clients {
  private static final Pattern SECRET =
      Pattern.compile("(?i)password|secret|jaas|\\.key$|token|credential|user\\.info");
  private static final Pattern NOT_SECRET =
      Pattern.compile("required|requisite|sufficient|optional|username|password|.*LoginModule");
  private static final Pattern QUOTED = Pattern.compile("\"((?:\\\\.|[^\"\\\\])+)\"");

  private final Map<String, Object> common = new HashMap<>();
  private final List<String> secrets = new ArrayList<>();
  private final String group;
  private final String transactionalId;

  Clients(Replica.Source source) {
    common.put("request.timeout.ms", "5000");
    common.put("socket.connection.setup.timeout.ms", "3000");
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
    Throwable root = ExceptionUtils.getRootCause(failure);
    if (root instanceof java.util.concurrent.TimeoutException
        || ExceptionUtils.indexOfType(
                failure, org.apache.kafka.common.errors.TimeoutException.class)
            >= 0) {
      return "no broker answered in time";
    }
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

  Admin admin() {
    return Admin.create(with(Map.of("request.timeout.ms", 2000, "default.api.timeout.ms", 4000)));
  }

  /** Reads what is committed, from wherever it is told to. */
  KafkaConsumer<byte[], byte[]> reader() {
    Map<String, Object> settings =
        with(Map.of("isolation.level", "read_committed", "auto.offset.reset", "none"));
    settings.putIfAbsent("max.poll.records", 5000);
    settings.putIfAbsent("max.partition.fetch.bytes", 8 << 20);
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
    settings.putIfAbsent("max.block.ms", 10_000);
    settings.putIfAbsent("linger.ms", 0);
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

  /** Waits for a broker's answer; whatever goes wrong is a {@link KafkaException}. */
  static <T> T answer(Future<T> request) {
    try {
      return request.get(10, SECONDS);
    } catch (ExecutionException e) {
      throw e.getCause() instanceof KafkaException cause ? cause : new KafkaException(e);
    } catch (java.util.concurrent.TimeoutException | InterruptedException e) {
      // The flag stays clear: on an interrupted thread, TDB2 would close its files.
      throw new KafkaException(e);
    }
  }
}
