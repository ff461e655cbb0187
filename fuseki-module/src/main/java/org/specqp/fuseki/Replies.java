package org.specqp.fuseki;

import org.apache.jena.fuseki.servlets.ActionErrorException;
import org.apache.jena.fuseki.servlets.HttpAction;
import org.apache.jena.web.HttpSC;
import org.jspecify.annotations.Nullable;
import org.specqp.BadInputException;
import org.specqp.LimitExceededException;
import org.specqp.fuseki.jena.Utf8Reply;
import org.specqp.host.SyntaxErrors;

/** Writes JSON and refusals. */
final class Replies {
  static final int INSUFFICIENT_STORAGE = 507;

  private static final int POOLED_BUFFER_BYTES = 32 * 1024;

  private Replies() {}

  /**
   * For a reply that can no longer fail. Fuseki gives each one megabytes, so that a late error can
   * replace it; that is more than Jetty pools, and takes longer to clear than a query to rank.
   */
  static void useSmallBuffer(HttpAction action) {
    action.getResponse().setBufferSize(POOLED_BUFFER_BYTES);
  }

  /** Answers a failed request with the reason. Returns false if that is left to Fuseki. */
  static boolean refuse(HttpAction action, Throwable failure) {
    // Jetty drops a connection whose body was not read, and a client that was not told would lose
    // its next request on it.
    action.setResponseHeader("Connection", "close");
    RefusalException refusal = refusal(failure);
    if (refusal == null || action.getResponse().isCommitted()) {
      return false;
    }
    action.message = refusal.getMessage();
    action.getResponse().resetBuffer();
    Utf8Reply.send(
        action.getResponse(), refusal.status(), "text/plain", refusal.getMessage() + "\n");
    return true;
  }

  private static @Nullable RefusalException refusal(Throwable failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      String message = String.valueOf(cause.getMessage());
      if (cause instanceof RefusalException refusal) {
        return refusal;
      } else if (cause instanceof BadInputException) {
        return new RefusalException(HttpSC.BAD_REQUEST_400, message);
      } else if (cause instanceof LimitExceededException) {
        return new RefusalException(HttpSC.UNPROCESSABLE_ENTITY_422, message);
      } else if (cause instanceof StackOverflowError) {
        return new RefusalException(HttpSC.BAD_REQUEST_400, SyntaxErrors.TOO_DEEP);
      } else if (cause instanceof OutOfMemoryError) {
        return new RefusalException(
            HttpSC.UNPROCESSABLE_ENTITY_422,
            "The server ran out of memory for this request; split it, or give Java more (-Xmx)");
      } else if (cause instanceof ActionErrorException error
          && error.getCause() == null
          && error.getMessage() != null) {
        return new RefusalException(error.getRC(), SyntaxErrors.explain(message));
      }
    }
    return null;
  }

  static void json(HttpAction action, String json) {
    useSmallBuffer(action);
    Utf8Reply.send(action.getResponse(), HttpSC.OK_200, "application/json", json);
  }
}
