package org.specqp.kafka;

import org.apache.kafka.common.KafkaException;

/** A bad record could not be passed on, so the follower cannot get past it for now. */
final class DeadLetterException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  DeadLetterException(long offset, String topic, KafkaException cause) {
    super("the bad record at offset %d cannot be passed on to %s".formatted(offset, topic), cause);
  }
}
