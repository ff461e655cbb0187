package org.specqp.fuseki;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.Optional;
import org.apache.jena.atlas.RuntimeIOException;
import org.apache.jena.fuseki.servlets.ActionErrorException;
import org.apache.jena.fuseki.servlets.HttpAction;
import org.apache.jena.fuseki.servlets.ServletOps;
import org.apache.jena.web.HttpSC;
import org.specqp.BadInputException;
import org.specqp.LimitExceededException;

/** Writes JSON and refusals. */
final class Replies {
  private static final int POOLED_BUFFER_BYTES = 32 * 1024;

  private Replies() {}

  /**
   * For a reply that can no longer fail. Fuseki gives each one megabytes, so that a late error can
   * replace it; that is more than Jetty pools, and takes longer to clear than a query to rank.
   */
  static void useSmallBuffer(HttpAction action) {
    action.getResponse().setBufferSize(POOLED_BUFFER_BYTES);
  }

  /** Returns the 4xx that a failure stands for, if the request is to blame for it. */
  static Optional<ActionErrorException> refusal(Throwable failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof BadInputException) {
        return Optional.of(
            new ActionErrorException(HttpSC.BAD_REQUEST_400, cause.getMessage(), null));
      }
      if (cause instanceof LimitExceededException) {
        return Optional.of(
            new ActionErrorException(HttpSC.UNPROCESSABLE_ENTITY_422, cause.getMessage(), null));
      }
    }
    return Optional.empty();
  }

  /** Fuseki's own way to send an error breaks on a message that is not ASCII. */
  static void refuse(HttpAction action, ActionErrorException refusal) {
    action.message = refusal.getMessage();
    send(action, refusal.getRC(), "text/plain", refusal.getMessage() + "\n");
  }

  /**
   * For an error that may be sent before the request's body is read. Jetty then drops the
   * connection, and a client that was not told would lose its next request on it.
   */
  static void endConnection(HttpAction action) {
    action.setResponseHeader("Connection", "close");
  }

  static void json(HttpAction action, String json) {
    useSmallBuffer(action);
    send(action, HttpSC.OK_200, "application/json", json);
  }

  private static void send(HttpAction action, int status, String type, String text) {
    byte[] body = text.getBytes(UTF_8);
    action.setResponseStatus(status);
    action.setResponseContentType(type + ";charset=utf-8");
    action.setResponseHeader("X-Content-Type-Options", "nosniff");
    action.getResponse().setContentLength(body.length);
    ServletOps.setNoCache(action.getResponse());
    try {
      action.getResponseOutputStream().write(body);
    } catch (IOException e) {
      throw new RuntimeIOException(e);
    }
  }
}
