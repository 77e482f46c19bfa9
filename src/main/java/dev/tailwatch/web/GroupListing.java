package dev.tailwatch.web;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tailwatch.model.Foremost;
import dev.tailwatch.model.GroupLog;
import dev.tailwatch.model.GroupSummary;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/**
 * The answer of {@code /api/groups}.
 *
 * @param unreachable the instances whose groups are missing, each with the cause
 * @param count how many groups there are, whatever the query
 * @param firing how many of those have an incident
 * @param matching how many the query selects, before offset and limit
 */
@JsonInclude(JsonInclude.Include.ALWAYS)
record GroupListing(
    int instances,
    List<String> unreachable,
    int count,
    int firing,
    int matching,
    List<GroupSummary> groups) {

  /** The listing of one instance. */
  static GroupListing of(List<GroupSummary> all, Query query) {
    Predicate<String> named = query.names();
    List<GroupSummary> matching =
        all.stream()
            .filter(it -> query.show() == Query.Show.ALL || it.firing() != null)
            .filter(it -> named.test(it.group()))
            .toList();
    int firing = (int) all.stream().filter(it -> it.firing() != null).count();
    return new GroupListing(
        1, List.of(), all.size(), firing, matching.size(), page(matching, query));
  }

  /** Joins listings that were each made for {@code query.fromTheTop()}. */
  GroupListing with(List<GroupListing> others, List<String> unreachable, Query query) {
    List<GroupListing> parts = new ArrayList<>(others);
    parts.add(this);
    Map<String, GroupSummary> rows = new HashMap<>();
    int repeats = 0;
    for (GroupListing part : parts) {
      // While a partition moves, two instances may both list its groups.
      for (GroupSummary row : part.groups) {
        repeats += rows.containsKey(row.group()) ? 1 : 0;
        rows.merge(
            row.group(), row, (one, other) -> one.time().isAfter(other.time()) ? one : other);
      }
    }
    return new GroupListing(
        parts.size() + unreachable.size(),
        unreachable,
        parts.stream().mapToInt(GroupListing::count).sum() - repeats,
        parts.stream().mapToInt(GroupListing::firing).sum(),
        parts.stream().mapToInt(GroupListing::matching).sum() - repeats,
        page(rows.values(), query));
  }

  private static List<GroupSummary> page(Collection<GroupSummary> all, Query query) {
    return Foremost.of(all, GroupSummary.WORST_FIRST, query.fromTheTop().limit()).stream()
        .skip(query.offset())
        .toList();
  }

  /** One group with its past: the answer of {@code /api/group}. */
  static JsonNode detail(GroupSummary group, GroupLog.Past past) {
    ObjectNode json = (ObjectNode) Json.tree(group);
    ObjectNode history = json.putObject("history");
    history.set("time_us", Json.tree(past.timeUs()));
    history.set("score", Json.tree(past.score()));
    return json.set("incidents", Json.tree(past.incidents()));
  }
}
