package org.specqp.fuseki;

import com.google.gson.JsonObject;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Semaphore;
import java.util.function.BiFunction;
import org.apache.jena.fuseki.main.FusekiServer;
import org.apache.jena.fuseki.server.DataAccessPoint;
import org.apache.jena.fuseki.server.DataAccessPointRegistry;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.web.HttpSC;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.specqp.BadInputException;
import org.specqp.DiskFullException;
import org.specqp.LoadListener;
import org.specqp.SpecQPException;
import org.specqp.fuseki.jena.Utf8Reply;
import org.specqp.host.DatabaseDisk;
import org.specqp.host.RankingStatus;

/**
 * {@code POST /$/compact} and {@code POST /$/backup}, which answer when they are done. A request
 * may name a dataset, as in {@code /$/backup/ds}, and nothing else.
 */
public final class DiskRoutes {
  static final LoadListener QUIET = new LoadListener() {};

  private static final Logger LOG = LoggerFactory.getLogger(DiskRoutes.class);
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuuMMdd'T'HHmmss'Z'").withZone(ZoneOffset.UTC);

  private DiskRoutes() {}

  /** Lets clients compact the server's ranked databases. */
  public static void addCompact(FusekiServer.Builder server) {
    server.addServlet("/$/compact/*", new Route(DiskRoutes::compact));
  }

  /** Lets clients back up the server's ranked databases, each time into a new part of a folder. */
  public static void addBackup(FusekiServer.Builder server, Path folder) {
    server.addServlet("/$/backup/*", new Route((name, disk) -> backUp(name, disk, folder)));
  }

  /** Compacts, and says so in the log. */
  static JsonObject compact(String name, DatabaseDisk disk) {
    DatabaseDisk.Compacted result = disk.compact(QUIET);
    LOG.info(
        "Spec-QP: compacted {} from {} MB to {} MB; writers waited {} ms",
        name,
        result.before() / 1_000_000,
        result.after() / 1_000_000,
        result.writersWaited().toMillis());
    JsonObject reply = new JsonObject();
    reply.addProperty("bytesBefore", result.before());
    reply.addProperty("bytesAfter", result.after());
    reply.addProperty("writersWaitedSeconds", result.writersWaited().toMillis() / 1e3);
    return reply;
  }

  private static JsonObject backUp(String name, DatabaseDisk disk, Path folder) {
    String stem = name.substring(1).replaceAll("[^\\w-]", "_") + "-" + TIME.format(Instant.now());
    String unused = stem;
    for (int number = 2; Files.exists(folder.resolve(unused)); number++) {
      unused = stem + "-" + number;
    }
    disk.backUp(folder.resolve(unused), QUIET);
    LOG.info("Spec-QP: backed up {} to {}", name, folder.resolve(unused));
    JsonObject reply = new JsonObject();
    reply.addProperty("backup", unused);
    return reply;
  }

  private static final class Route extends HttpServlet {
    private static final long serialVersionUID = 1L;

    private final transient BiFunction<String, DatabaseDisk, JsonObject> task;
    private final Semaphore turn = new Semaphore(1);

    Route(BiFunction<String, DatabaseDisk, JsonObject> task) {
      this.task = task;
    }

    @Override
    protected void service(HttpServletRequest request, HttpServletResponse response) {
      try {
        response.setHeader("Allow", "POST");
        Utf8Reply.send(response, HttpSC.OK_200, "application/json", run(request) + "\n");
      } catch (RefusalException e) {
        response.setHeader("Connection", "close");
        Utf8Reply.send(response, e.status(), "text/plain", e.getMessage() + "\n");
      }
    }

    private JsonObject run(HttpServletRequest request) {
      if (!request.getMethod().equals("POST")) {
        throw new RefusalException(HttpSC.METHOD_NOT_ALLOWED_405, "Use POST, as in curl -X POST");
      }
      if (request.getQueryString() != null
          || request.getContentLengthLong() > 0
          || request.getHeader("Transfer-Encoding") != null) {
        throw new RefusalException(
            HttpSC.BAD_REQUEST_400,
            "This takes no parameters and no body: the server's flags say where files go");
      }
      Map.Entry<String, DatabaseDisk> database = database(request);
      if (!turn.tryAcquire()) {
        throw new RefusalException(HttpSC.CONFLICT_409, "One is running; try again afterwards");
      }
      try {
        return task.apply(database.getKey(), database.getValue());
      } catch (SpecQPException e) {
        LOG.warn("Spec-QP: {}", e.getMessage());
        int status =
            e instanceof DiskFullException
                ? Replies.INSUFFICIENT_STORAGE
                : e instanceof BadInputException
                    ? HttpSC.CONFLICT_409
                    : HttpSC.INTERNAL_SERVER_ERROR_500;
        throw new RefusalException(status, String.valueOf(e.getMessage()));
      } finally {
        turn.release();
      }
    }

    private Map.Entry<String, DatabaseDisk> database(HttpServletRequest request) {
      Map<String, DatabaseDisk> all = new TreeMap<>();
      for (DataAccessPoint point :
          DataAccessPointRegistry.get(getServletContext()).accessPoints()) {
        DatasetGraph dataset = point.getDataService().getDataset();
        DatabaseDisk disk = RankingStatus.of(dataset) == null ? null : DatabaseDisk.of(dataset);
        if (disk != null) {
          all.put(point.getName(), disk);
        }
      }
      String name = request.getPathInfo();
      List<Map.Entry<String, DatabaseDisk>> meant =
          all.entrySet().stream()
              .filter(entry -> name == null || name.equals("/") || name.equals(entry.getKey()))
              .toList();
      if (meant.size() != 1) {
        throw new RefusalException(
            HttpSC.NOT_FOUND_404,
            all.isEmpty()
                ? "This server has no ranked database on a disk"
                : "End the path with one of: " + String.join(", ", all.keySet()));
      }
      return meant.get(0);
    }
  }
}
