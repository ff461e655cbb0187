package org.specqp.fuseki.jena;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.apache.jena.atlas.RuntimeIOException;
import org.apache.jena.fuseki.servlets.ServletOps;

/**
 * Sends a whole reply. Fuseki 5.6.0 and 6.2.0 count an error's length in characters, which breaks a
 * message that is not ASCII.
 */
public final class Utf8Reply {
  private Utf8Reply() {}

  /** Sends text of a media type, which no browser may cache or take for another. */
  public static void send(HttpServletResponse response, int status, String type, String text) {
    byte[] body = text.getBytes(UTF_8);
    response.setStatus(status);
    response.setContentType(type + ";charset=utf-8");
    response.setHeader("X-Content-Type-Options", "nosniff");
    response.setContentLength(body.length);
    ServletOps.setNoCache(response);
    try {
      response.getOutputStream().write(body);
    } catch (IOException e) {
      throw new RuntimeIOException(e);
    }
  }
}
