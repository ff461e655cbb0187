package org.specqp.tools.file;

import java.util.function.Consumer;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.logging.SimpleFormatter;
import org.jspecify.annotations.Nullable;

/** Catches the JSON-LD processor's log, the only place where it says what it has skipped. */
final class JsonLdLog extends Handler {
  private static final Logger PROCESSOR = Logger.getLogger("com.apicatalog.jsonld");
  private static final ThreadLocal<@Nullable Consumer<String>> READER = new ThreadLocal<>();

  static {
    PROCESSOR.addHandler(new JsonLdLog(PROCESSOR.getUseParentHandlers()));
    PROCESSOR.setUseParentHandlers(false);
  }

  private final boolean passesOn;

  private JsonLdLog(boolean passesOn) {
    this.passesOn = passesOn;
  }

  /** Runs a task and takes its warnings. What other threads log goes where it always did. */
  static void divert(Consumer<String> warnings, Runnable task) {
    READER.set(warnings);
    try {
      task.run();
    } finally {
      READER.remove();
    }
  }

  @Override
  public void publish(LogRecord entry) {
    Consumer<String> reader = READER.get();
    if (reader != null && entry.getLevel().intValue() >= Level.WARNING.intValue()) {
      reader.accept(new SimpleFormatter().formatMessage(entry));
    } else if (passesOn) {
      PROCESSOR.getParent().log(entry);
    }
  }

  @Override
  public void flush() {}

  @Override
  public void close() {}
}
