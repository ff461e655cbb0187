package org.specqp.fuseki.page;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.InputStream;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.jena.fuseki.Fuseki;
import org.apache.jena.fuseki.auth.Auth;
import org.apache.jena.fuseki.server.DataAccessPoint;
import org.apache.jena.fuseki.server.DataAccessPointRegistry;
import org.apache.jena.fuseki.server.Endpoint;
import org.apache.jena.fuseki.server.Operation;
import org.apache.jena.sparql.util.Context;
import org.jspecify.annotations.Nullable;
import org.specqp.Settings;
import org.specqp.host.RankingStatus;
import org.specqp.settings.ContextSettings;

/** Serves the page's files and the list of ranked datasets. It never reads their data. */
public final class PageServlet extends HttpServlet {
  /** Where the page is, below the server's context path. */
  public static final String PATH = "/specqp";

  private static final long serialVersionUID = 1L;
  private static final Pattern FILE =
      Pattern.compile("/(?:codemirror(?:/[a-z-]+){1,3}|[a-z]+)\\.(html|css|js|svg)");

  /** The version is the one in the module's pom.xml. */
  private static final String CODEMIRROR = "/META-INF/resources/webjars/codemirror/5.65.19";

  private static final Map<String, String> TYPES =
      Map.of(
          "html", "text/html", "css", "text/css", "js", "text/javascript", "svg", "image/svg+xml");

  @Override
  protected void doGet(HttpServletRequest request, HttpServletResponse response)
      throws IOException, ServletException {
    String path = request.getPathInfo();
    if (path == null) {
      // Relative, so that it also holds behind a proxy.
      response.setStatus(HttpServletResponse.SC_FOUND);
      response.setHeader("Location", "." + PATH + "/");
    } else if (path.equals("/datasets")) {
      if (request.getParameter("signIn") == null || request.authenticate(response)) {
        send(response, "application/json", datasets(request).toString().getBytes(UTF_8));
      }
    } else {
      sendFile(response, path.equals("/") ? "/index.html" : path);
    }
  }

  private static void sendFile(HttpServletResponse response, String path) throws IOException {
    Matcher file = FILE.matcher(path);
    String resource = path.replaceFirst("^/codemirror/", "/" + CODEMIRROR + "/").substring(1);
    try (InputStream in = file.matches() ? PageServlet.class.getResourceAsStream(resource) : null) {
      if (in == null) {
        response.sendError(HttpServletResponse.SC_NOT_FOUND);
      } else {
        send(response, Objects.requireNonNull(TYPES.get(file.group(1))), in.readAllBytes());
      }
    }
  }

  private static void send(HttpServletResponse response, String type, byte[] body)
      throws IOException {
    response.setContentType(type + ";charset=utf-8");
    response.setContentLength(body.length);
    response.setHeader("Cache-Control", "private, no-cache");
    response.setHeader("X-Content-Type-Options", "nosniff");
    response.setHeader("Referrer-Policy", "no-referrer");
    response.setHeader(
        "Content-Security-Policy", "default-src 'self'; base-uri 'none'; frame-ancestors 'none'");
    response.getOutputStream().write(body);
  }

  /** Lists the ranked datasets that this user may query, and says if signing in may show more. */
  private static JsonObject datasets(HttpServletRequest request) {
    String user = request.getRemoteUser();
    JsonArray datasets = new JsonArray();
    boolean withheld = false;
    List<DataAccessPoint> points =
        DataAccessPointRegistry.get(request.getServletContext()).accessPoints().stream()
            .sorted(Comparator.comparing(DataAccessPoint::getName))
            .toList();
    for (DataAccessPoint point : points) {
      RankingStatus ranked = RankingStatus.of(point.getDataService().getDataset());
      if (ranked != null && point.getDataService().hasOperation(Operation.Query)) {
        Optional<Endpoint> endpoint = queryEndpoint(point, user);
        endpoint.ifPresent(allowed -> datasets.add(describe(point, allowed, ranked)));
        withheld |= endpoint.isEmpty();
      }
    }
    JsonObject list = new JsonObject();
    list.add("datasets", datasets);
    list.addProperty("signIn", withheld && user == null);
    return list;
  }

  private static Optional<Endpoint> queryEndpoint(DataAccessPoint point, @Nullable String user) {
    return point.getDataService().getEndpoints(Operation.Query).stream()
        .filter(endpoint -> Auth.allow(user, point.getDataService().authPolicy()))
        .filter(endpoint -> Auth.allow(user, endpoint.getAuthPolicy()))
        .max(Comparator.comparing(Endpoint::getName));
  }

  private static JsonObject describe(
      DataAccessPoint point, Endpoint endpoint, RankingStatus ranked) {
    JsonObject dataset = new JsonObject();
    String name = point.getName();
    dataset.addProperty("name", name);
    dataset.addProperty(
        "endpoint",
        endpoint.isUnnamed() ? name : name.replaceFirst("/$", "") + "/" + endpoint.getName());
    Context context =
        Context.mergeCopy(Fuseki.getContext(), point.getDataService().getDataset().getContext());
    Settings settings =
        ContextSettings.of(ranked.settings(), Context.mergeCopy(context, endpoint.getContext()));
    // The page has its own defaults for these two, so it is told only of values that were given.
    if (settings.equals(settings.withScoreShare(settings.scoreShare()))) {
      dataset.addProperty("scoreShare", settings.scoreShare());
    }
    if (settings.equals(settings.withMaxDropped(settings.maxDropped()))) {
      dataset.addProperty("maxDropped", settings.maxDropped());
    }
    // Whether a rules graph has any is not for every user to know.
    dataset.addProperty("hasRules", settings.rulesGraph().isPresent() || ranked.ruleCount() > 0);
    dataset.addProperty("rarity", settings.rarity());
    dataset.addProperty("mode", settings.mode().toString());
    dataset.addProperty("maxSteps", settings.maxSteps());
    dataset.addProperty("normalize", settings.normalize());
    dataset.addProperty("rankAll", settings.rankAll());
    return dataset;
  }
}
