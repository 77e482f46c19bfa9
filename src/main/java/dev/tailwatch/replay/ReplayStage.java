package dev.tailwatch.replay;

import dev.tailwatch.model.BadInputException;
import dev.tailwatch.model.Contribution;
import dev.tailwatch.model.WholeKind;
import dev.tailwatch.monitor.Contributions;
import dev.tailwatch.monitor.state.PageStore;
import dev.tailwatch.stage.LinedUp;
import dev.tailwatch.stage.Plan;
import dev.tailwatch.stage.Whole;
import dev.tailwatch.stage.WholeId;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * The wholes of a replay. A history may be sorted by series, so they hold all that their members
 * say, and get their ticks once it has been read.
 */
final class ReplayStage {
  private final Plan plan;
  private final Supplier<PageStore> pages;
  private final Whole.Results out;
  private final Map<WholeId, LinedUp> wholes = new LinkedHashMap<>();

  private record Due(long micros, String name, LinedUp whole) {}

  ReplayStage(Plan plan, Supplier<PageStore> pages, Whole.Results out) {
    this.plan = plan;
    this.pages = pages;
    this.out = out;
  }

  /** Takes what a series has to tell its wholes. */
  void add(String series, List<WholeId> its, Contributions contributions) {
    for (WholeId id : its) {
      List<Contribution> some = contributions.to(id.kind());
      if (!some.isEmpty()) {
        wholes.computeIfAbsent(id, this::start).add(series, some, 0);
      }
    }
    contributions.clear();
  }

  private LinedUp start(WholeId id) {
    return new LinedUp(id, plan.ruleOf(id).orElseThrow(), pages.get(), out, 0);
  }

  /** In the order of their first values. */
  Stream<Whole> wholes() {
    return wholes.values().stream().map(LinedUp::whole);
  }

  /** Gives the wholes of some kinds all their ticks, in the order of time among them all. */
  void drain(Predicate<WholeKind> kinds) {
    PriorityQueue<Due> queue =
        new PriorityQueue<>(Comparator.comparingLong(Due::micros).thenComparing(Due::name));
    wholes.forEach(
        (id, whole) -> {
          if (kinds.test(id.kind()) && whole.isHolding()) {
            queue.add(new Due(whole.dueMicros(), id.name(), whole));
          }
        });
    while (!queue.isEmpty()) {
      Due next = queue.remove();
      next.whole.cut();
      if (next.whole.isOverfull()) {
        throw new BadInputException(next.whole.overfull());
      }
      long due = next.whole.dueMicros();
      if (due != Long.MAX_VALUE) {
        queue.add(new Due(due, next.name, next.whole));
      }
    }
  }
}
