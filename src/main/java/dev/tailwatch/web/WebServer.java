package dev.tailwatch.web;

import dev.tailwatch.model.BadInputException;
import dev.tailwatch.model.Fleet;
import dev.tailwatch.model.RecordJson;
import dev.tailwatch.model.Secret;
import io.javalin.Javalin;
import io.javalin.config.JavalinConfig;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.Handler;
import io.javalin.http.HttpResponseException;
import io.javalin.util.JavalinException;
import java.net.BindException;
import java.nio.channels.UnresolvedAddressException;
import java.nio.charset.StandardCharsets;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Serves the page, the JSON API, the metrics, the health checks, remote write and OTLP. */
public final class WebServer implements AutoCloseable {
  static final String LIVE = "/health/live";
  static final String READY = "/health/ready";

  private static final Logger LOG = LoggerFactory.getLogger(WebServer.class);

  private final Javalin server;

  private WebServer(Javalin server) {
    this.server = server;
  }

  /** Starts without the routes that take data. */
  public static WebServer start(HttpSettings settings, Fleet fleet, Supplier<String> metrics) {
    return start(settings, fleet, metrics, null, null);
  }

  /**
   * Returns once the port is open; throws {@link BadInputException} if it cannot be opened.
   *
   * @param metrics gives the Prometheus text of one scrape
   * @param write null if remote write is off
   * @param otlp null if OTLP is off
   */
  public static WebServer start(
      HttpSettings settings,
      Fleet fleet,
      Supplier<String> metrics,
      @Nullable RemoteWriteRoute write,
      @Nullable OtlpRoute otlp) {
    Javalin server =
        Javalin.create(
            config -> {
              configure(config, settings);
              route(config.routes, settings, fleet, metrics);
              config.routes.post(
                  RemoteWriteRoute.PATH,
                  write == null ? off("remote write", "remote_write") : write::handle);
              for (OtlpRoute.Signal signal : OtlpRoute.Signal.values()) {
                config.routes.post(
                    signal.path(),
                    otlp == null
                        ? off("OTLP over HTTP", "otlp")
                        : request -> otlp.handle(signal, request));
              }
            });
    try {
      return new WebServer(server.start());
    } catch (JavalinException e) {
      server.stop();
      throw explain(e, settings);
    }
  }

  public int port() {
    return server.port();
  }

  @Override
  public void close() {
    server.stop();
  }

  private static void configure(JavalinConfig config, HttpSettings settings) {
    config.startup.showJavalinBanner = false;
    config.startup.showOldJavalinVersionWarning = false;
    config.startup.startupWatcherEnabled = false;
    config.jetty.host = settings.host();
    config.jetty.port = settings.port();
    config.http.prefer405over404 = true;
    // For the sign-in form. The routes that take data read their bodies through Admission.
    config.http.maxRequestSize = 16_384;
  }

  private static void route(
      RoutesConfig routes, HttpSettings settings, Fleet fleet, Supplier<String> metrics) {
    routes.before(
        request ->
            request
                .header("Cache-Control", "no-store")
                .header("X-Content-Type-Options", "nosniff")
                .header("Referrer-Policy", "no-referrer"));
    Secret token = settings.token();
    if (token != null) {
      routes.before(new TokenAuthentication(token)::check);
    }
    Api api = new Api(fleet, new Peers(token));
    read(routes, "/", request -> text(request, HtmlDocument.TYPE, HtmlDocument.live()));
    read(routes, Api.SERIES, api::series);
    read(routes, Api.DETAIL, api::detail);
    read(routes, Api.GROUPS, api::groups);
    read(routes, Api.GROUP, api::group);
    read(
        routes,
        "/metrics",
        request -> text(request, "text/plain; version=0.0.4; charset=utf-8", metrics.get()));
    read(routes, LIVE, request -> health(request, fleet.health(), false));
    read(routes, READY, request -> health(request, fleet.health(), true));
    routes.exception(
        BadInputException.class,
        (e, request) -> Api.refuse(request, 400, String.valueOf(e.getMessage())));
    routes.exception(
        HttpResponseException.class,
        (e, request) -> Api.refuse(request, e.getStatus(), String.valueOf(e.getMessage())));
    routes.exception(
        Exception.class,
        (e, request) -> {
          LOG.warn("cannot answer {}", request.path(), e);
          Api.refuse(request, 500, "an internal error; the log has the cause");
        });
  }

  private static Handler off(String what, String key) {
    return request -> Api.refuse(request, 404, what + " is off; set http." + key + ": true");
  }

  /** Javalin would answer HEAD with 200 whatever GET says, which misleads a health check. */
  private static void read(RoutesConfig routes, String path, Handler handler) {
    routes.get(path, handler);
    routes.head(path, handler);
  }

  private static void text(Context request, String type, String text) {
    request.contentType(type).result(text.getBytes(StandardCharsets.UTF_8));
  }

  private static void health(Context request, Fleet.Health health, boolean mustBeReady) {
    boolean fine = mustBeReady ? health == Fleet.Health.READY : health != Fleet.Health.FAILED;
    Api.respond(
        request,
        fine ? 200 : 503,
        RecordJson.write(Json.object().put("status", Query.word(health))));
  }

  private static RuntimeException explain(JavalinException failure, HttpSettings settings) {
    String place = "cannot listen on " + settings.host() + ":" + settings.port() + ": ";
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof UnresolvedAddressException) {
        return new BadInputException(place + "the host is unknown; correct http.host", failure);
      }
      if (cause instanceof BindException) {
        String reason = String.valueOf(cause.getMessage());
        return new BadInputException(
            place
                + (reason.contains("in use")
                    ? "the port is in use; choose another with --port or http.port"
                    : reason + "; correct http.host or http.port"),
            failure);
      }
    }
    return failure;
  }
}
