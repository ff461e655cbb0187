package org.specqp.fuseki;

import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.jena.fuseki.servlets.ActionProcessor;
import org.apache.jena.fuseki.servlets.HttpAction;
import org.apache.jena.fuseki.servlets.PatchApply;
import org.apache.jena.query.QueryCancelledException;
import org.apache.jena.web.HttpSC;
import org.specqp.fuseki.jena.StrictPatch;
import org.specqp.fuseki.jena.WatchedWrite;
import org.specqp.host.DatabaseDisk;

/** Answers a write that was not kept with a status that says so, and the reason. */
final class WriteGuard implements ActionProcessor {
  private final ActionProcessor writer;

  WriteGuard(ActionProcessor writer) {
    this.writer = writer.getClass() == PatchApply.class ? new StrictPatch() : writer;
  }

  @Override
  public void process(HttpAction action) {
    WatchedWrite watched = new WatchedWrite(action);
    try {
      writer.process(watched);
      if (watched.failure().isPresent()) {
        throw watched.failure().get();
      }
    } catch (RuntimeException | StackOverflowError | OutOfMemoryError | InternalError e) {
      Throwable failure = watched.failure().isPresent() ? watched.failure().get() : e;
      if (ExceptionUtils.indexOfType(failure, QueryCancelledException.class) >= 0) {
        failure =
            new RefusalException(
                HttpSC.SERVICE_UNAVAILABLE_503, "The update timed out, and nothing of it is kept");
      }
      if (DatabaseDisk.isLackOfRoom(failure)) {
        String reason = String.valueOf(ExceptionUtils.getRootCause(failure).getMessage());
        failure =
            new RefusalException(
                Replies.INSUFFICIENT_STORAGE,
                reason.contains("disk is full") ? reason : "The disk is full: " + reason);
      }
      if (!Replies.refuse(action, failure)) {
        throw e;
      }
    }
  }
}
