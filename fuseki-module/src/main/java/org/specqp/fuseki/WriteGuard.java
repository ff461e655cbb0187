package org.specqp.fuseki;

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

    WatchedAction(HttpAction action) {
      super(action.id, action.log, action.category, action.getRequest(), action.getResponse());
      setRequest(action.getDataAccessPoint(), action.getDataService());
      setEndpoint(action.getEndpoint());
    }

    @Override
    public void commit() {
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
      return Optional.ofNullable(refused).flatMap(Replies::refusal);
    }
  }
}
