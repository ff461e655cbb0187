package org.specqp.fuseki;

import jakarta.servlet.ServletInputStream;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import org.apache.jena.fuseki.servlets.ActionErrorException;
import org.apache.jena.fuseki.servlets.ActionProcessor;
import org.apache.jena.fuseki.servlets.HttpAction;
import org.jspecify.annotations.Nullable;
import org.specqp.BadInputException;

/**
 * Answers a refused write with a 4xx and the reason. Fuseki's writers would call it a server error,
 * and some drop the cause on the way, so the commit itself is watched.
 */
final class WriteGuard implements ActionProcessor {
  private final ActionProcessor writer;

  WriteGuard(ActionProcessor writer) {
    this.writer = writer;
  }

  @Override
  public void process(HttpAction action) {
    WatchedAction watched = new WatchedAction(action);
    try {
      writer.process(watched);
    } catch (RuntimeException e) {
      Replies.endConnection(action);
      Replies.refuse(action, watched.refusal().or(() -> Replies.refusal(e)).orElseThrow(() -> e));
      return;
    }
    // Graph Store DELETE reports success whatever became of its commit.
    watched.refusal().ifPresent(refusal -> Replies.refuse(action, refusal));
  }

  private static final class WatchedAction extends HttpAction {
    private @Nullable BadInputException refused;
    private @Nullable Utf8Body body;

    WatchedAction(HttpAction action) {
      super(action.id, action.log, action.category, action.getRequest(), action.getResponse());
      setRequest(action.getDataAccessPoint(), action.getDataService());
      setEndpoint(action.getEndpoint());
    }

    @Override
    public InputStream getRequestInputStream() throws IOException {
      return Utf8Body.suits(getRequestContentType())
          ? checkedBody()
          : super.getRequestInputStream();
    }

    /** RDF Patch reads its body from the request itself. */
    @Override
    public HttpServletRequest getRequest() {
      HttpServletRequest request = super.getRequest();
      if (!Utf8Body.suits(request.getContentType())) {
        return request;
      }
      return new HttpServletRequestWrapper(request) {
        @Override
        public ServletInputStream getInputStream() throws IOException {
          return checkedBody();
        }
      };
    }

    private Utf8Body checkedBody() throws IOException {
      if (body == null) {
        body = new Utf8Body(super.getRequestInputStream());
      }
      return body;
    }

    @Override
    public void commit() {
      BadInputException garbled = garbled();
      if (garbled != null) {
        abortSilent();
        throw garbled;
      }
      try {
        super.commit();
      } catch (BadInputException e) {
        refused = e;
        throw e;
      }
    }

    /** A refused commit has aborted already, and Fuseki warns of a second abort. */
    @Override
    public void abort() {
      abortSilent();
    }

    Optional<ActionErrorException> refusal() {
      return Optional.ofNullable(refused == null ? garbled() : refused).flatMap(Replies::refusal);
    }

    private @Nullable BadInputException garbled() {
      return body == null ? null : body.refusal();
    }
  }
}
