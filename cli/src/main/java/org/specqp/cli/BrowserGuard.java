package org.specqp.cli;

import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpFilter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Keeps the pages of other sites from using a visitor's browser against this server. It judges by
 * headers that browsers add by themselves, so other programs pass.
 */
final class BrowserGuard extends HttpFilter {
  private static final long serialVersionUID = 1L;
  private static final Pattern ORIGIN =
      Pattern.compile("([a-z][a-z0-9+.-]*)://([a-z0-9._-]+|\\[[0-9a-f:.]+])(?::(\\d{1,5}))?/?");
  private static final Pattern LOOPBACK =
      Pattern.compile("(.*\\.)?localhost\\.?|127(\\.\\d{1,3}){3}|\\[::1]");
  private static final Pattern BROWSER = Pattern.compile("Mozilla/.*(Gecko|WebKit)");

  private final String ownHost;
  private final boolean onLoopback;
  private final Set<String> allowed;

  BrowserGuard(String ownHost, List<String> origins) {
    this.ownHost = ownHost.toLowerCase(Locale.ROOT);
    InetAddress address = new InetSocketAddress(ownHost, 0).getAddress();
    this.onLoopback = address != null && address.isLoopbackAddress();
    this.allowed = origins.stream().map(BrowserGuard::origin).collect(Collectors.toSet());
  }

  /** Spells a site as a browser does. */
  private static String origin(String site) {
    Matcher parts = ORIGIN.matcher(site.toLowerCase(Locale.ROOT));
    if (!parts.matches()) {
      throw new UsageException(
          "--allow-origin names one site, without a path, as in https://example.org; not " + site);
    }
    String port = parts.group(3);
    boolean usual = port == null || port.equals(parts.group(1).equals("https") ? "443" : "80");
    return parts.group(1) + "://" + parts.group(2) + (usual ? "" : ":" + port);
  }

  @Override
  protected void doFilter(
      HttpServletRequest request, HttpServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    String origin = request.getHeader("Origin");
    boolean invited = origin != null && allowed.contains(origin);
    if (!allowed.isEmpty()) {
      response.addHeader("Vary", "Origin");
    }
    if (onLoopback && !isOwnName(request.getServerName()) && isBrowser(request)) {
      refuse(response, "This server listens on loopback, and a browser reached it by another name");
    } else if (invited) {
      invite(request, response, chain);
    } else if (isRead(request) && request.getParameter("callback") != null && isBrowser(request)) {
      refuse(response, "Any site could read a JSONP reply, so use fetch instead of 'callback'");
    } else if (isFromAnotherSite(request) && !isRead(request)) {
      refuse(response, "This request comes from a page of another site");
    } else {
      chain.doFilter(request, response);
    }
  }

  /** Any other name may be one that an attacker has pointed at 127.0.0.1. */
  private boolean isOwnName(String serverName) {
    String name = serverName.toLowerCase(Locale.ROOT);
    return LOOPBACK.matcher(name).matches()
        || name.equals(ownHost)
        || allowed.stream()
            .map(ORIGIN::matcher)
            .anyMatch(site -> site.matches() && site.group(2).equals(name));
  }

  /** Over plain HTTP, a page's GET to its own site has neither Origin nor Sec-Fetch-Site. */
  private static boolean isBrowser(HttpServletRequest request) {
    return Stream.of("Origin", "Sec-Fetch-Site", "Referer", "Priority")
            .anyMatch(name -> request.getHeader(name) != null)
        || BROWSER.matcher(String.valueOf(request.getHeader("User-Agent"))).lookingAt();
  }

  private static boolean isFromAnotherSite(HttpServletRequest request) {
    String site = request.getHeader("Sec-Fetch-Site");
    if (site != null) {
      // The browser's own verdict, which holds behind a proxy that rewrites Host too.
      return !site.equals("same-origin") && !site.equals("none");
    }
    String origin = request.getHeader("Origin");
    return origin != null
        && !origin.replaceFirst("^https?://", "").equalsIgnoreCase(request.getHeader("Host"));
  }

  /** The other site cannot read such a reply, and the request changes nothing. */
  private static boolean isRead(HttpServletRequest request) {
    return request.getMethod().equals("GET") || request.getMethod().equals("HEAD");
  }

  private static void invite(
      HttpServletRequest request, HttpServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    response.setHeader("Access-Control-Allow-Origin", request.getHeader("Origin"));
    response.setHeader("Access-Control-Expose-Headers", "*");
    if (!request.getMethod().equals("OPTIONS")
        || request.getHeader("Access-Control-Request-Method") == null) {
      chain.doFilter(request, response);
      return;
    }
    response.setHeader("Access-Control-Allow-Methods", "GET, HEAD, POST, PUT, PATCH, DELETE");
    response.setHeader(
        "Access-Control-Allow-Headers", request.getHeader("Access-Control-Request-Headers"));
    response.setHeader("Access-Control-Max-Age", "600");
    response.setStatus(HttpServletResponse.SC_NO_CONTENT);
  }

  private static void refuse(HttpServletResponse response, String reason) throws IOException {
    response.setStatus(HttpServletResponse.SC_FORBIDDEN);
    response.setHeader("Connection", "close");
    response.setContentType("text/plain;charset=utf-8");
    response.getWriter().println(reason + ". To let a site in, name it with --allow-origin.");
  }
}
