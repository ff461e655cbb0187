package org.specqp.tools.load;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import org.apache.commons.io.function.IOSupplier;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.jena.atlas.RuntimeIOException;
import org.apache.jena.dboe.base.file.FileException;
import org.specqp.DiskFullException;
import org.specqp.SpecQPException;
import org.specqp.store.tdb.DiskRoom;

/** Says what became of a database whose files could not be written. */
final class WriteFailures {
  private static final String MESSAGE =
      "%s: could not write the database (%s). %s; check the free space and the permissions.";

  private WriteFailures() {}

  /** Runs a task, whose failure has an outcome such as "Nothing was loaded". */
  static <T> T explain(Path location, String outcome, IOSupplier<T> task) {
    try {
      return task.get();
    } catch (IOException | RuntimeException | InternalError e) {
      if (DiskRoom.isFullDisk(e)) {
        throw new DiskFullException(
            MESSAGE.formatted(location, "No space left on device", outcome), e);
      }
      if (e instanceof RuntimeException other
          && !(e instanceof UncheckedIOException
              || e instanceof FileException
              || e instanceof RuntimeIOException)) {
        throw other;
      }
      throw new SpecQPException(
          MESSAGE.formatted(location, ExceptionUtils.getRootCauseMessage(e), outcome), e);
    }
  }
}
