package org.specqp.cli;

import org.specqp.BadInputException;
import org.specqp.Settings;

/** A group of flags that stand for settings. */
interface Flags {
  /** Returns the settings, changed where a flag was given. */
  Settings applyTo(Settings settings, Iris iris);

  /** Returns the settings that some groups give together; a refused value is bad usage. */
  static Settings settings(Iris iris, Flags... groups) {
    Settings settings = Settings.defaults();
    try {
      for (Flags group : groups) {
        settings = group.applyTo(settings, iris);
      }
    } catch (BadInputException e) {
      throw new UsageException(String.valueOf(e.getMessage()), e);
    }
    return settings;
  }
}
