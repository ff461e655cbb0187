package org.specqp.tools.mine.source;

import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** Names each stage of a run, and every few seconds says how far the stage has come. */
public final class Progress {
  private static final long INTERVAL = TimeUnit.SECONDS.toNanos(5);
  private static final int STEPS_PER_LOOK_AT_THE_CLOCK = 256;

  private final Consumer<String> listener;
  private String unit = "";
  private long steps;
  private long lastLine;

  public Progress(Consumer<String> listener) {
    this.listener = listener;
  }

  public void stage(String title, String unit) {
    this.unit = unit;
    steps = 0;
    say("%s", title);
  }

  public void stage(String title, long total, String unit) {
    stage(title, String.format(Locale.ROOT, "of %,d %s", total, unit));
  }

  public void step() {
    if (++steps % STEPS_PER_LOOK_AT_THE_CLOCK == 0 && System.nanoTime() - lastLine > INTERVAL) {
      say("  %,d %s", steps, unit);
    }
  }

  public void reach(long done) {
    steps = done;
    if (System.nanoTime() - lastLine > INTERVAL) {
      say("  %,d %s", steps, unit);
    }
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation would add a dependency.
  public void say(String format, Object... values) {
    lastLine = System.nanoTime();
    listener.accept(String.format(Locale.ROOT, format, values));
  }
}
