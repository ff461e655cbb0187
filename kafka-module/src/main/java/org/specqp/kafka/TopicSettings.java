package org.specqp.kafka;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.commons.lang3.math.NumberUtils;
import org.jspecify.annotations.Nullable;

/** What a topic's settings mean for a log. There are no values if we may not read them. */
record TopicSettings(String topic, Map<String, String> values) {
  /** Says why the topic cannot be a log, if Kafka may remove records from its middle. */
  @Nullable String compaction() {
    return values.getOrDefault("cleanup.policy", "").contains("compact")
        ? ("the topic %s has cleanup.policy=%s, so servers that read it at different times get"
                + " different records; set cleanup.policy=delete, and if records with keys were"
                + " compacted away already, %s")
            .formatted(topic, values.get("cleanup.policy"), Topic.NEW_LOG)
        : null;
  }

  int maxMessageBytes() {
    return NumberUtils.toInt(values.get("max.message.bytes"), Integer.MAX_VALUE);
  }

  List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    if (values.isEmpty()) {
      warnings.add(
          "the settings of the topic %s are not checked; grant the right DescribeConfigs on it"
              .formatted(topic));
    }
    for (String limit : List.of("retention.ms", "retention.bytes")) {
      if (NumberUtils.toLong(values.get(limit), -1) >= 0) {
        warnings.add(
            ("the topic %s has %s=%s, so a new or stopped server can miss records for good;"
                    + " set it to -1, and trim the log behind backups with 'specqp trim-log'")
                .formatted(topic, limit, values.get(limit)));
      }
    }
    if (Boolean.parseBoolean(values.get("unclean.leader.election.enable"))) {
      warnings.add(
          ("the topic %s has unclean.leader.election.enable=true, so it can lose acknowledged"
                  + " writes, and every server that has them then stops; set it to false")
              .formatted(topic));
    }
    return warnings;
  }
}
