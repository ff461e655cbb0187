package org.specqp.cli;

import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpFilter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.jena.riot.WebContent;

/** Answers a form that Jetty finds too large with 413, where Fuseki would give 400 or 500. */
final class FormLimit extends HttpFilter {
  private static final long serialVersionUID = 1L;

  private final int limit;

  FormLimit(int limit) {
    this.limit = limit;
  }

  @Override
  protected void doFilter(
      HttpServletRequest request, HttpServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    boolean form =
        String.valueOf(request.getContentType()).startsWith(WebContent.contentTypeHTMLForm);
    if (form && (request.getContentLengthLong() > limit || overflows(request))) {
      response.setStatus(HttpServletResponse.SC_REQUEST_ENTITY_TOO_LARGE);
      response.setHeader("Connection", "close");
      response.setContentType("text/plain;charset=utf-8");
      response
          .getWriter()
          .printf(
              "The form is larger than this server's limit of %d bytes (--max-query-bytes); an"
                  + " update of any size can be sent as application/sparql-update%n",
              limit);
    } else {
      chain.doFilter(request, response);
    }
  }

  /** A form of unknown length has to be read to tell. */
  private static boolean overflows(HttpServletRequest request) {
    try {
      return request.getContentLengthLong() < 0 && request.getParameterMap() == null;
    } catch (RuntimeException e) {
      return ExceptionUtils.getRootCauseMessage(e).contains("too large");
    }
  }
}
