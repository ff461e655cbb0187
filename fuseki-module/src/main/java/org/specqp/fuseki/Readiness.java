package org.specqp.fuseki;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.apache.jena.fuseki.server.DataAccessPoint;
import org.apache.jena.fuseki.server.DataAccessPointRegistry;
import org.apache.jena.fuseki.server.DataService;
import org.apache.jena.web.HttpSC;
import org.specqp.fuseki.jena.Utf8Reply;
import org.specqp.host.Executions;
import org.specqp.host.RankingStatus;

/**
 * {@code /$/ready}: 200 if a load balancer should send queries here, and 503 if not. With {@code
 * ?writable}, the same for writes. The body gives the state of each ranked dataset.
 */
final class Readiness extends HttpServlet {
  static final String PATH = "/$/ready";
  private static final long serialVersionUID = 1L;

  @Override
  protected void doGet(HttpServletRequest request, HttpServletResponse response) {
    JsonObject datasets = new JsonObject();
    boolean ready = true;
    boolean writable = false;
    for (DataAccessPoint point : DataAccessPointRegistry.get(getServletContext()).accessPoints()) {
      RankingStatus ranked = RankingStatus.of(point.getDataService().getDataset());
      if (ranked != null) {
        JsonObject state = describe(point.getDataService(), ranked);
        datasets.add(point.getName(), state);
        ready &= state.get("ready").getAsBoolean();
        writable |= state.get("writable").getAsBoolean();
      }
    }
    JsonObject server = new JsonObject();
    server.addProperty("ready", ready);
    server.addProperty("writable", writable);
    server.add("datasets", datasets);
    boolean yes = request.getParameter("writable") == null ? ready : writable;
    Utf8Reply.send(
        response,
        yes ? HttpSC.OK_200 : HttpSC.SERVICE_UNAVAILABLE_503,
        "application/json",
        server + "\n");
  }

  private JsonObject describe(DataService service, RankingStatus ranked) {
    String index = ranked.indexState();
    boolean ready = index.equals("ready") || index.equals("none");
    if (!ready) {
      // A rebuild starts with a transaction, and a server that is not ready is sent no others.
      Executions.maintainIndex(service.getDataset());
    }
    boolean writable = RankedEndpoints.takesWrites(getServletContext(), service);
    JsonObject state = new JsonObject();
    state.addProperty("index", index);
    Replica replica = Replica.of(service.getDataset());
    if (replica != null) {
      Replica.Status log = replica.status();
      ready &= log.caughtUp();
      writable &= log.writer();
      state.addProperty("offset", log.offset());
      state.addProperty("lag", log.lag());
      state.addProperty("staleness", log.staleness().toSeconds());
      state.addProperty("caughtUp", log.caughtUp());
      state.addProperty("broker", log.connected());
      state.addProperty("digest", log.digest());
      state.addProperty("settings", log.settings());
      log.mismatch().ifPresent(text -> state.addProperty("mismatch", text));
      log.problem().ifPresent(text -> state.addProperty("problem", text));
      if (!log.warnings().isEmpty()) {
        JsonArray warnings = new JsonArray();
        log.warnings().forEach(warnings::add);
        state.add("warnings", warnings);
      }
    }
    state.addProperty("ready", ready);
    state.addProperty("writable", writable);
    return state;
  }
}
