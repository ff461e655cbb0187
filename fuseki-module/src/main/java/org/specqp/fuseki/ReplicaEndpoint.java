package org.specqp.fuseki;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpServletResponse;
import java.util.Collections;
import java.util.Enumeration;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.apache.commons.lang3.math.NumberUtils;
import org.apache.jena.fuseki.servlets.ActionProcessor;
import org.apache.jena.fuseki.servlets.HttpAction;
import org.apache.jena.query.ARQ;
import org.apache.jena.web.HttpSC;
import org.jspecify.annotations.Nullable;
import org.specqp.BadInputException;

/** Any endpoint of a replica: it waits for {@code minOffset}, and gives the offset of its reply. */
record ReplicaEndpoint(Replica replica, ActionProcessor processor) implements ActionProcessor {
  private static final long WAIT_WITHOUT_TIMEOUT_MILLIS = 30_000;

  @Override
  public void process(HttpAction action) {
    HttpServletResponse response = action.getResponse();
    try {
      replica.observe(
          offset -> response.setHeader(Replica.OFFSET_HEADER, Long.toString(offset)),
          () -> {
            awaitOffset(action);
            boolean hide =
                !(processor instanceof RankedService)
                    && action.getRequestParameter(Replica.MIN_OFFSET) != null;
            processor.process(hide ? withoutOurParameters(action) : action);
          });
    } catch (RefusalException | BadInputException e) {
      if (!Replies.refuse(action, e)) {
        throw e;
      }
    }
  }

  private void awaitOffset(HttpAction action) {
    String given = action.getRequestParameter(Replica.MIN_OFFSET);
    if (given == null) {
      return;
    }
    long wanted = NumberUtils.toLong(given, Long.MIN_VALUE);
    if (wanted < -1) {
      throw new BadInputException(
          "minOffset must be an offset from a %s header, not '%s'"
              .formatted(Replica.OFFSET_HEADER, given));
    }
    long timeout = Limits.timeoutMillis(action);
    long start = System.nanoTime();
    if (!replica.await(wanted, timeout > 0 ? timeout : WAIT_WITHOUT_TIMEOUT_MILLIS)) {
      Replica.Status status = replica.status();
      throw new RefusalException(
          HttpSC.SERVICE_UNAVAILABLE_503,
          "This server is at offset %d, and did not reach minOffset %d%s"
              .formatted(
                  status.offset(),
                  wanted,
                  status.problem().map(problem -> ": " + problem).orElse(" in time")));
    }
    long waited = (System.nanoTime() - start) / 1_000_000;
    if (timeout > 0 && waited > 0) {
      action.getContext().set(ARQ.queryTimeout, Long.toString(Math.max(1, timeout - waited)));
    }
  }

  /** The Graph Store Protocol refuses a parameter that it does not know. */
  private static HttpAction withoutOurParameters(HttpAction action) {
    Map<String, String[]> parameters = new HashMap<>(action.getRequestParameterMap());
    parameters.keySet().removeAll(Set.of(Replica.MIN_OFFSET, "timeout"));
    HttpServletRequest request =
        new HttpServletRequestWrapper(action.getRequest()) {
          @Override
          public Map<String, String[]> getParameterMap() {
            return parameters;
          }

          @Override
          public Enumeration<String> getParameterNames() {
            return Collections.enumeration(parameters.keySet());
          }

          @Override
          public @Nullable String getQueryString() {
            return parameters.isEmpty() ? null : super.getQueryString();
          }
        };
    HttpAction plain =
        new HttpAction(action.id, action.log, action.category, request, action.getResponse());
    plain.setRequest(action.getDataAccessPoint(), action.getDataService());
    plain.setEndpoint(action.getEndpoint());
    return plain;
  }
}
