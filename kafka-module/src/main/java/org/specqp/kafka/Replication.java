package org.specqp.kafka;

/** What the follower, the election and the writes of one replica share. */
record Replication(
    LocalCopy copy, Topic topic, Progress progress, Clients clients, Fingerprint fingerprint) {}
