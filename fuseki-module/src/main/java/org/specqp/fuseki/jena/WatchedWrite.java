package org.specqp.fuseki.jena;

import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import org.apache.jena.fuseki.servlets.HttpAction;
import org.jspecify.annotations.Nullable;

/**
 * A write that remembers why it failed, and whose body is checked by {@link Utf8Body}. The writers
 * of Fuseki 5.6.0 and 6.2.0 call any refused commit a server error, some drop its cause, and Graph
 * Store DELETE reports success whatever became of it.
 */
public final class WatchedWrite extends HttpAction {
  private @Nullable RuntimeException refused;
  private @Nullable Utf8Body body;

  /** Stands in for an action that has not begun its transaction. */
  public WatchedWrite(HttpAction action) {
    super(action.id, action.log, action.category, action.getRequest(), action.getResponse());
    setRequest(action.getDataAccessPoint(), action.getDataService());
    setEndpoint(action.getEndpoint());
  }

  @Override
  public InputStream getRequestInputStream() throws IOException {
    return Utf8Body.suits(getRequestContentType()) ? checkedBody() : super.getRequestInputStream();
  }

  private Utf8Body checkedBody() throws IOException {
    if (body == null) {
      body = new Utf8Body(super.getRequestInputStream());
    }
    return body;
  }

  @Override
  public void commit() {
    RuntimeException garbled = garbled();
    if (garbled != null) {
      abortSilent();
      throw garbled;
    }
    try {
      super.commit();
    } catch (RuntimeException e) {
      refused = e;
      throw e;
    }
  }

  /** A refused commit has aborted already, and Fuseki warns of a second abort. */
  @Override
  public void abort() {
    abortSilent();
  }

  /** Returns what the commit or the body has thrown. */
  public Optional<RuntimeException> failure() {
    return Optional.ofNullable(refused == null ? garbled() : refused);
  }

  private @Nullable RuntimeException garbled() {
    return body == null ? null : body.refusal();
  }
}
