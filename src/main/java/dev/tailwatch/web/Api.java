package dev.tailwatch.web;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tailwatch.model.BadInputException;
import dev.tailwatch.model.Fleet;
import dev.tailwatch.model.RecordJson;
import dev.tailwatch.model.SeriesDetail;
import dev.tailwatch.model.Tail;
import io.javalin.http.Context;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The read-only JSON routes. Each covers all instances, unless asked with {@code local=true}. */
final class Api {
  static final String SERIES = "/api/series";
  static final String DETAIL = "/api/detail";

  private final Fleet fleet;
  private final Peers peers;

  Api(Fleet fleet, Peers peers) {
    this.fleet = fleet;
    this.peers = peers;
  }

  void series(Context request) {
    Query query = Query.parse(request::queryParam);
    Query top = query.fromTheTop();
    List<Listing> others = new ArrayList<>();
    List<String> unreachable = new ArrayList<>();
    for (Peers.Reply reply : peers.ask(others(request), SERIES, top.parameters())) {
      listingOf(reply).ifPresentOrElse(others::add, () -> unreachable.add(reply.problem()));
    }
    Listing own = Listing.of(fleet.health(), fleet.summaries(), top);
    Listing all = own.with(others, unreachable, query).withLabels(fleet::labels);
    respond(request, 200, RecordJson.write(all));
  }

  private static Optional<Listing> listingOf(Peers.Reply reply) {
    try {
      return reply.ok()
          ? Optional.of(RecordJson.read(reply.body(), Listing.class))
          : Optional.empty();
    } catch (IllegalArgumentException notAListing) {
      return Optional.empty();
    }
  }

  void detail(Context request) {
    String series = request.queryParam("series");
    if (series == null) {
      throw new BadInputException("series is missing: ask for " + DETAIL + "?series=NAME");
    }
    String side = request.queryParam("tail");
    List<Tail> tails =
        side == null ? List.of(Tail.values()) : List.of(Query.choice("tail", side, Tail.UPPER));
    for (Tail tail : tails) {
      Optional<SeriesDetail> detail = fleet.detail(series, tail);
      if (detail.isPresent()) {
        respond(request, 200, RecordJson.write(labelled(detail.get(), fleet.labels(series))));
        return;
      }
    }
    String parameters = "series=" + Query.encode(series) + (side == null ? "" : "&tail=" + side);
    List<String> problems = new ArrayList<>();
    for (Peers.Reply reply : peers.ask(others(request), DETAIL, parameters)) {
      if (reply.ok()) {
        respond(request, 200, reply.body());
        return;
      }
      if (reply.status() != 404) {
        problems.add(reply.problem());
      }
    }
    if (fleet.health() != Fleet.Health.READY) {
      problems.add("this instance is " + Query.word(fleet.health()));
    }
    String missing = "no series \"" + series + "\"" + (side == null ? "" : " with tail " + side);
    if (problems.isEmpty()) {
      refuse(request, 404, missing);
    } else {
      refuse(request, 503, missing + " for now: " + String.join("; ", problems));
    }
  }

  private static ObjectNode labelled(SeriesDetail detail, Map<String, String> labels) {
    ObjectNode json = DetailJson.of(detail);
    json.setAll((ObjectNode) Json.tree(Listing.Row.of(detail.summary()).withLabels(labels)));
    return json.set(
        "alerts", Json.tree(detail.alerts().stream().map(it -> it.withLabels(labels)).toList()));
  }

  private List<URI> others(Context request) {
    return "true".equals(request.queryParam("local")) ? List.of() : fleet.peers();
  }

  static void refuse(Context request, int status, String cause) {
    if (OtlpRoute.serves(request)) {
      OtlpRoute.refuse(request, status, cause);
    } else {
      respond(request, status, RecordJson.write(Json.object().put("error", cause)));
    }
  }

  static void respond(Context request, int status, byte[] json) {
    request.status(status).contentType("application/json").result(json);
  }
}
