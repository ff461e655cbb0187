/**
 * Replicas that follow a Kafka topic. {@link org.specqp.kafka.ReplicaDataset} ties the parts
 * together: a follower applies the log to the local copy, and the elected writer commits to the log
 * before it commits to its own copy. Nothing here is public but what Jena and the server look up.
 */
@NullMarked
package org.specqp.kafka;

import org.jspecify.annotations.NullMarked;
