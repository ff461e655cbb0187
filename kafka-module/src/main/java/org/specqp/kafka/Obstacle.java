package org.specqp.kafka;

/** What can stand in a replica's way, the gravest first. All but the last keep it from writing. */
enum Obstacle {
  STOPPED("This server has stopped following the log: {}"),
  UNREACHABLE("Kafka cannot be used, so reads may be stale and writes are refused: {}"),
  SHORT_LOG("This server is not ready: {}"),
  COMPACTED("The log is not followed: {}"),
  PARTITIONED("Writes are refused: {}"),
  FULL_DISK("Writes are refused, and the log is not applied: {}"),
  TROUBLE("The log cannot be applied for now: {}"),
  OPEN_TRANSACTION("Writes are refused for now: {}"),
  CANDIDACY("Another server must write: {}");

  private final String warning;

  Obstacle(String warning) {
    this.warning = warning;
  }

  /** Returns the line for the server's log, with a place for the reason. */
  String warning() {
    return warning;
  }
}
