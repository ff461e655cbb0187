package org.specqp.fuseki;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.concurrent.TimeUnit;
import org.apache.commons.lang3.math.NumberUtils;
import org.apache.jena.atlas.lib.Pair;
import org.apache.jena.fuseki.FusekiConfigException;
import org.apache.jena.fuseki.servlets.HttpAction;
import org.apache.jena.query.ARQ;
import org.apache.jena.sparql.engine.Timeouts;
import org.apache.jena.sparql.util.Context;
import org.apache.jena.sparql.util.Symbol;
import org.apache.jena.web.HttpSC;
import org.jspecify.annotations.Nullable;
import org.specqp.SQ;

/**
 * What one request may cost a server. The keys are those of a dataset's or an endpoint's {@code
 * ja:context}, and their values are numbers of bytes.
 */
public final class Limits {
  /** The most that the text of a query may have. */
  public static final Symbol MAX_QUERY_BYTES = Symbol.create(SQ.NS + "maxQueryBytes");

  /** The most that a result may have which is held until it is complete. */
  public static final Symbol MAX_RESULT_BYTES = Symbol.create(SQ.NS + "maxResultBytes");

  public static final long DEFAULT_QUERY_BYTES = 32L << 20;
  public static final long DEFAULT_RESULT_BYTES = 256L << 20;

  private Limits() {}

  /** Returns the limit on queries that a context sets, or else the default. */
  public static long queryBytes(Context context) {
    return bytes(context, MAX_QUERY_BYTES, DEFAULT_QUERY_BYTES);
  }

  static long resultBytes(Context context) {
    return bytes(context, MAX_RESULT_BYTES, DEFAULT_RESULT_BYTES);
  }

  private static long bytes(Context context, Symbol key, long otherwise) {
    Object value = context.get(key);
    long bytes = value == null ? otherwise : NumberUtils.toLong(value.toString());
    if (bytes <= 0) {
      throw new FusekiConfigException(
          "<%s> must be a number of bytes above 0, not %s".formatted(key.getSymbol(), value));
    }
    return bytes;
  }

  static RefusalException queryTooLarge(long limit) {
    return new RefusalException(
        HttpSC.PAYLOAD_TOO_LARGE_413,
        "The query is larger than this server's limit of %d bytes (--max-query-bytes, or <%s>)"
            .formatted(limit, MAX_QUERY_BYTES.getSymbol()));
  }

  /** Returns the request's timeout in milliseconds, as Fuseki works it out, or -1 for none. */
  static long timeoutMillis(HttpAction action) {
    long configured = overall(action.getContext().getAsString(ARQ.queryTimeout), MILLISECONDS);
    long asked = overall(action.getRequestParameter("timeout"), SECONDS);
    return configured > 0 && asked > 0 ? Math.min(configured, asked) : Math.max(configured, asked);
  }

  private static long overall(@Nullable String timeouts, TimeUnit unit) {
    Pair<Long, Long> parsed = timeouts == null ? null : Timeouts.parseTimeoutStr(timeouts, unit);
    return parsed == null || parsed.getRight() <= 0 ? -1 : parsed.getRight();
  }
}
