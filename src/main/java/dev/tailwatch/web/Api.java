package dev.tailwatch.web;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tailwatch.model.BadInputException;
import dev.tailwatch.model.Fleet;
import dev.tailwatch.model.GroupSummary;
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
  static final String GROUPS = "/api/groups";
  static final String GROUP = "/api/group";

  private final Fleet fleet;
  private final Peers peers;

  Api(Fleet fleet, Peers peers) {
    this.fleet = fleet;
    this.peers = peers;
  }

  void series(Context request) {
    Query query = Query.parse(request::queryParam);
    List<String> unreachable = new ArrayList<>();
    List<Listing> others = listings(request, SERIES, query, Listing.class, unreachable);
    Listing own = Listing.of(fleet.health(), fleet.summaries(), query.fromTheTop());
    Listing all = own.with(others, unreachable, query).withLabels(fleet::labels);
    respond(request, 200, RecordJson.write(all));
  }

  void groups(Context request) {
    Query query = Query.parse(request::queryParam);
    if (query.sort() != Query.Sort.WORST
        || (query.show() != Query.Show.ALL && query.show() != Query.Show.FIRING)) {
      throw new BadInputException("for groups, show must be all or firing, and sort must be worst");
    }
    List<String> unreachable = new ArrayList<>();
    List<GroupListing> others = listings(request, GROUPS, query, GroupListing.class, unreachable);
    GroupListing own = GroupListing.of(fleet.groups(), query.fromTheTop());
    respond(request, 200, RecordJson.write(own.with(others, unreachable, query)));
  }

  /** What the other instances list. Each that gives nothing adds a line to {@code unreachable}. */
  private <T extends Record> List<T> listings(
      Context request, String route, Query query, Class<T> type, List<String> unreachable) {
    List<T> listings = new ArrayList<>();
    for (Peers.Reply reply : peers.ask(others(request), route, query.fromTheTop().parameters())) {
      read(reply, type).ifPresentOrElse(listings::add, () -> unreachable.add(reply.problem()));
    }
    return listings;
  }

  private static <T extends Record> Optional<T> read(Peers.Reply reply, Class<T> type) {
    try {
      return reply.ok() ? Optional.of(RecordJson.read(reply.body(), type)) : Optional.empty();
    } catch (IllegalArgumentException notAListing) {
      return Optional.empty();
    }
  }

  void group(Context request) {
    String name = request.queryParam("group");
    if (name == null) {
      throw new BadInputException("group is missing: ask for " + GROUP + "?group=NAME");
    }
    for (GroupSummary group : fleet.groups()) {
      if (group.group().equals(name)) {
        respond(request, 200, RecordJson.write(GroupListing.detail(group, fleet.pastOf(name))));
        return;
      }
    }
    relay(request, GROUP, "group=" + Query.encode(name), "no group \"" + name + "\"");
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
    String missing = "no series \"" + series + "\"" + (side == null ? "" : " with tail " + side);
    relay(request, DETAIL, parameters, missing);
  }

  /** Answers with what the instance says that holds it, or else that it is {@code missing}. */
  private void relay(Context request, String route, String parameters, String missing) {
    List<String> problems = new ArrayList<>();
    for (Peers.Reply reply : peers.ask(others(request), route, parameters)) {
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
