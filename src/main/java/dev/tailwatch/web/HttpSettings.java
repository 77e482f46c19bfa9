package dev.tailwatch.web;

import dev.tailwatch.model.Secret;
import java.net.URI;
import java.net.URISyntaxException;
import org.jspecify.annotations.Nullable;

/**
 * Where the page, the API and the metrics are served.
 *
 * @param port 0 for any free one
 * @param token if set, every route but the health checks asks for it
 * @param advertise the {@code host:port} at which other instances reach this one
 * @param remoteWrite whether Prometheus may send its samples
 * @param otlp whether OpenTelemetry's SDKs and Collectors may send their metrics and spans
 */
public record HttpSettings(
    String host,
    int port,
    @Nullable Secret token,
    @Nullable String advertise,
    boolean remoteWrite,
    boolean otlp) {
  public static final HttpSettings DEFAULTS = new HttpSettings("127.0.0.1", 8080, null, null);

  public HttpSettings {
    if (host.isBlank()) {
      throw new IllegalArgumentException("host must be a name or an address, such as 0.0.0.0");
    }
    if (port < 0 || port > 65_535) {
      throw new IllegalArgumentException("port must be from 0 to 65535, not " + port);
    }
    if (token != null && !token.reveal().matches("[!-~]+")) {
      throw new IllegalArgumentException(
          "token must be printable ASCII without spaces or line ends, and not empty");
    }
    if (advertise != null && !isHostAndPort(advertise)) {
      throw new IllegalArgumentException(
          "advertise must be HOST:PORT, such as 10.0.0.7:8080, not \"" + advertise + "\"");
    }
  }

  /** Without the routes that take data. */
  public HttpSettings(String host, int port, @Nullable Secret token, @Nullable String advertise) {
    this(host, port, token, advertise, false, false);
  }

  private static boolean isHostAndPort(String text) {
    try {
      URI address = new URI("http://" + text);
      return text.equals(address.getHost() + ":" + address.getPort())
          && address.getPort() > 0
          && address.getPort() <= 65_535;
    } catch (URISyntaxException e) {
      return false;
    }
  }
}
