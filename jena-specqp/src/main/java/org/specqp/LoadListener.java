package org.specqp;

import org.slf4j.LoggerFactory;

/**
 * Hears how a load goes, on the thread that started it. Text may quote the files. Unless a method
 * is overridden, warnings go to the log and the rest is dropped.
 */
public interface LoadListener {
  /** Takes a remark, with its file and line, on something doubtful that was read all the same. */
  default void warning(String message) {
    LoggerFactory.getLogger(LoadListener.class).warn(message);
  }

  /** Takes a line on how a table was understood, such as its first triple. */
  default void note(String line) {}

  /** Takes a line on what is begun or done, such as the reading of a file. */
  default void step(String line) {}

  /**
   * Says, several times a second, how far a step is.
   *
   * @param statements how many the step has dealt with
   * @param share from 0 to 1, or NaN if the end is not known
   */
  default void progress(String step, long statements, double share) {}

  /** Takes a line of the closing summary of a database: where its scores came from. */
  default void summary(String line) {}
}
