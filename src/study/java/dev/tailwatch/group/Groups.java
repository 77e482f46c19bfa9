package dev.tailwatch.group;

import static java.util.Objects.requireNonNull;

import dev.tailwatch.monitor.state.PageStore;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * How groups are judged: {@code bin/study groups [FOLDER | MEMBERS MINUTES DAYS [SEED]]}. With a
 * folder of labelled servers it scores those. Otherwise it simulates, and then measures the cost.
 */
public final class Groups {
  /** The servers on which the constants were chosen. */
  private static final Set<String> CHOSEN_ON =
      Set.of("omi-1", "omi-5", "omi-9", "machine-1-6", "machine-2-7");

  private Groups() {}

  public static void main(String[] args) throws IOException {
    if (args.length == 1) {
      servers(Path.of(args[0]));
      return;
    }
    String[] given = args.length == 0 ? new String[] {"500", "5", "21"} : args;
    int size = Integer.parseInt(given[0]);
    int step = 60 * Integer.parseInt(given[1]);
    int ticks = Integer.parseInt(given[2]) * 86_400 / step;
    long seed = given.length > 3 ? Long.parseLong(given[3]) : 7;
    List<Said> members = List.of();
    for (int kind = 0; kind < 4; kind++) {
      SimulatedGroup group =
          new SimulatedGroup(kind % 2 == 1, kind >= 2, step, ticks, seed + step + kind);
      members = IntStream.range(0, size).mapToObj(i -> group.said(i, group.values(i))).toList();
      simulate(group, members);
    }
    cost(members, ticks);
  }

  private static void servers(Path folder) throws IOException {
    Map<String, Server.Tally> sets = new TreeMap<>();
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.filter(it -> it.toString().endsWith(".csv.gz")).toList()) {
        Server server = Server.read(file);
        Server.Tally tally = server.tally(GroupRun.of(server.members()));
        String set = server.name().substring(0, server.name().indexOf('-'));
        sets.merge(set, tally, Server.Tally::plus);
        sets.merge(
            set + (CHOSEN_ON.contains(server.name()) ? ", chosen on" : ", held out"),
            tally,
            Server.Tally::plus);
      }
    }
    sets.forEach((name, tally) -> System.out.println(name + ": " + tally));
  }

  /** The smaller groups are parts of the largest. Rates count from the first tick. */
  private static void simulate(SimulatedGroup group, List<Said> members) {
    StringJoiner line = new StringJoiner("; ", group + ": ", "");
    double weeks = group.ticks() * (double) group.stepSeconds() / 604_800;
    for (int size : new int[] {10, 40, members.size()}) {
      double pages =
          IntStream.range(0, Math.min(10, members.size() / size))
              .map(i -> GroupRun.of(members.subList(i * size, (i + 1) * size)).fired().size())
              .average()
              .orElseThrow();
      line.add(String.format(Locale.ROOT, "%.2f a week of %d", pages / weeks, size));
    }
    for (Trials.Fault fault : Trials.Fault.values()) {
      List<Said> hit = Trials.hit(group, fault);
      line.add(fault + " " + Trials.found(group, hit, members.subList(0, 40)) + " in 40");
      if (fault != Trials.Fault.HALF_UP) {
        line.add(Trials.found(group, hit, members) + " in " + members.size());
      }
    }
    System.out.println(line);
  }

  /** Of the whole second stage: lining up and judging. */
  private static void cost(List<Said> members, int ticks) {
    long before = heap();
    long start = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
    GroupRun run = GroupRun.of(members);
    double nanos = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - start;
    run.group.save();
    run.summaries.clear();
    System.out.printf(
        Locale.ROOT,
        "%.2f µs a value; for each member %d bytes of heap, and %d saved at each commit%n",
        nanos / 1000 / ticks / members.size(),
        (heap() - before) / members.size(),
        requireNonNull(run.get(PageStore.ROOT)).length / members.size());
  }

  private static long heap() {
    System.gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }
}
