package org.specqp.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Servers that Kafka does not let do everything. */
class RightsIT extends WithBroker {
  private Http guest(String name, boolean writes) throws IOException {
    properties =
        """
        ssl.truststore.location=%s
        ssl.truststore.password=%s
        security.protocol=SASL_SSL
        sasl.mechanism=PLAIN
        sasl.jaas.config=org.apache.kafka.common.security.plain.PlainLoginModule required \
        username="guest" password="%2$s";
        """
            .formatted(brokers.keys(), Brokers.PASSWORD);
    Http server = start(name, writes, brokers.saslAddress(), topic).http();
    properties = "";
    return server;
  }

  /** A name that ends in a dot is a prefix. */
  private static void grant(ResourceType type, String name, AclOperation... operations)
      throws Exception {
    ResourcePattern resource =
        new ResourcePattern(
            type, name, name.endsWith(".") ? PatternType.PREFIXED : PatternType.LITERAL);
    for (AclOperation operation : operations) {
      AccessControlEntry right =
          new AccessControlEntry("User:guest", "*", operation, AclPermissionType.ALLOW);
      brokers.admin().createAcls(List.of(new AclBinding(resource, right))).all().get();
    }
  }

  @Test
  void aCandidateThatLacksARightSaysSoAndGivesWay() throws Exception {
    String name = "specqp-" + topic;
    createTopic(topic, Map.of("max.message.bytes", "262144"));
    grant(ResourceType.TOPIC, topic, AclOperation.READ, AclOperation.WRITE);
    grant(ResourceType.GROUP, name, AclOperation.READ);
    Http guest = guest("a", true);

    awaitProblem(guest, "Write on the topic and on the transactional id " + name);
    Local other = writer("b");
    assertSame(other.http().update("INSERT DATA { :a :b :c }").ok().offset(), guest);
    assertThat(guest.isReady()).isTrue();
    assertThat(guest.state().get("problem").getAsString()).contains("could not become the writer");
    assertThat(guest.state().get("warnings").toString()).contains("DescribeConfigs");

    grant(ResourceType.TRANSACTIONAL_ID, name, AclOperation.WRITE);
    stop(other);
    Child.await("the election", guest::isWriter);
    assertThat(guest.state().has("problem")).isFalse();
    // It may not read the topic's limit, and has to find it.
    long offset = guest.update("INSERT DATA { :a :b '" + "x".repeat(700_000) + "' }").ok().offset();
    assertThat(assertSame(offset, guest, reader("b").http())).hasSize(2);
  }

  @Test
  void theRightsInTheManualAreEnough() throws Exception {
    String name = "specqp-" + topic;
    deadLetters = topic + "-dead";
    grant(
        ResourceType.TOPIC,
        topic,
        AclOperation.READ,
        AclOperation.DESCRIBE_CONFIGS,
        AclOperation.CREATE);
    grant(ResourceType.GROUP, name + ".", AclOperation.READ);
    grant(ResourceType.TOPIC, deadLetters, AclOperation.WRITE, AclOperation.CREATE);
    Http reader = guest("a", false);
    Child.await("a reader", reader::isReady);
    produce(TURTLE, "oops");
    long offset = produce(TURTLE, ":a :b :c .");
    Child.await("its lag", () -> readUpTo(name).equals(List.of(offset + 1)));
    assertThat(reader.state().has("warnings")).isFalse();

    grant(ResourceType.TOPIC, topic, AclOperation.WRITE);
    grant(ResourceType.GROUP, name, AclOperation.READ);
    grant(ResourceType.TRANSACTIONAL_ID, name, AclOperation.WRITE);
    Http writer = guest("b", true);
    Child.await("the election", writer::isWriter);
    assertThat(assertSame(writer.update("CLEAR ALL").ok().offset(), writer, reader)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"transaction.state.log.replication.factor", "offsets.topic.replication.factor"})
  void aSingleBrokerThatWantsThreeCopiesOfItsOwnTopicIsExplained(String setting) throws Exception {
    Brokers single = stoppedLater(new Brokers(folder.resolve("single"), 1, setting + "=3"));
    properties = "max.block.ms=1000\nsession.timeout.ms=1500";

    assertThat(awaitProblem(start("a", true, single.address(), topic).http(), setting))
        .contains("the brokers answer", "at most 1");
  }
}
