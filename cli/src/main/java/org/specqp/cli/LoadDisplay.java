package org.specqp.cli;

import java.util.Locale;
import java.util.function.LongSupplier;
import java.util.function.UnaryOperator;
import org.specqp.LoadListener;

/** Shows a load: on a terminal as one line that is redrawn, and in a log as a few lines. */
final class LoadDisplay implements LoadListener, AutoCloseable {
  private static final double REDRAW_SECONDS = 0.2;
  private static final double FIRST_LOG_SECONDS = 10;

  private final Terminal terminal;
  private final boolean redraws;
  private final LongSupplier nanos;
  private final UnaryOperator<String> advice;
  private String current = "";
  private long lastEvent;
  private long start;
  private double due;
  private int drawn;

  LoadDisplay(Terminal terminal, UnaryOperator<String> advice) {
    // Java cannot tell whether standard error is a terminal, so the launcher says.
    this(terminal, advice, Boolean.getBoolean("specqp.terminal"), System::nanoTime);
  }

  LoadDisplay(
      Terminal terminal, UnaryOperator<String> advice, boolean redraws, LongSupplier nanos) {
    this.terminal = terminal;
    this.advice = advice;
    this.redraws = redraws;
    this.nanos = nanos;
    this.lastEvent = nanos.getAsLong();
  }

  @Override
  public void progress(String step, long statements, double share) {
    if (!step.equals(current)) {
      current = step;
      start = lastEvent;
      due = redraws ? 0 : FIRST_LOG_SECONDS;
    }
    lastEvent = nanos.getAsLong();
    double seconds = (lastEvent - start) / 1e9;
    if (seconds <= due) {
      return;
    }
    // A log gets its lines ever more rarely, so that hours take no more than a screen.
    due = redraws ? seconds + REDRAW_SECONDS : seconds * 2;
    String line = "  " + step + ": " + describe(statements, share, seconds);
    if (redraws) {
      terminal.err().print("\r" + line + " ".repeat(Math.max(0, drawn - line.length())));
      terminal.err().flush();
      drawn = line.length();
    } else {
      terminal.progress(line);
    }
  }

  private static String describe(long statements, double share, double seconds) {
    String rate = String.format(Locale.ROOT, "%,.0f statements a second", statements / seconds);
    if (!(share > 0)) {
      return String.format(Locale.ROOT, "%,d so far, %s", statements, rate);
    }
    long left = Math.round(seconds * (1 - share) / share);
    return String.format(
        Locale.ROOT, "%d%%, %s, %d:%02d left", (int) (share * 100), rate, left / 60, left % 60);
  }

  @Override
  public void step(String line) {
    close();
    terminal.progress(line);
  }

  @Override
  public void note(String line) {
    step("  " + line);
  }

  @Override
  public void warning(String message) {
    close();
    terminal.warn(advice.apply(message));
  }

  @Override
  public void summary(String line) {
    close();
    terminal.result(line);
  }

  /** Wipes the line of progress. */
  @Override
  public void close() {
    if (drawn > 0) {
      terminal.err().print("\r" + " ".repeat(drawn) + "\r");
      drawn = 0;
    }
  }
}
