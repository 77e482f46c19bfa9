package dev.tailwatch.cli;

import dev.tailwatch.model.BadInputException;
import dev.tailwatch.process.Model;
import dev.tailwatch.process.Zoo;
import dev.tailwatch.report.SimulatedCsv;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.concurrent.Callable;
import java.util.function.DoubleSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.IModelTransformer;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Writes a simulated series. */
@Command(
    name = "simulate",
    description = "Writes a simulated series with known tail and clustering, as CSV.",
    modelTransformer = SimulateCommand.Catalogue.class,
    footer = {
      "%nEvery model also takes scale, shift, and a seasonal swing with its period.",
      "Any of --pace, --start, --time-zone, --season, --noise and --level adds times.",
      "%nExamples:",
      "  tailwatch simulate student:3 --n 5000 | tailwatch analyze -",
      "  tailwatch simulate pareto:0.5,shift=100 --seed 7 > latency.csv",
      "  tailwatch simulate frechet:1 --then max-ar:0.5 --n 20000 | tailwatch replay -",
      "  tailwatch simulate frechet:0.25 --season humps --n 30000 | tailwatch analyze -",
      "  tailwatch simulate student:4,scale=30 --season weekends --noise counts \\",
      "      --level 1000 --pace 5m --time-zone Europe/Berlin"
    })
final class SimulateCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(
      paramLabel = "MODEL",
      arity = "0..1",
      description = "A name from below; parameters follow a colon, in order or by name.")
  private @Nullable String model;

  @Option(names = "--n", paramLabel = "N", description = "How many values (default: 10000).")
  private long n = 10_000;

  @Option(
      names = "--seed",
      paramLabel = "S",
      description = "The same seed gives the same series (default: 1).")
  private long seed = 1;

  @Option(names = "--then", paramLabel = "MODEL", description = "Switch to this model.")
  private @Nullable String then;

  @Option(
      names = "--at",
      paramLabel = "N",
      description = "Switch after so many values (default: half of them).")
  private @Nullable Long at;

  @Option(names = "--list", description = "List the test processes with their true indices.")
  private boolean list;

  @Mixin private ClockOptions clockOptions;

  @Override
  public Integer call() {
    PrintWriter out = spec.commandLine().getOut();
    if (list) {
      printList(out);
      return 0;
    }
    return SimulatedCsv.write(values(), n, clockOptions.clock(n), out) ? 0 : 1;
  }

  private DoubleSupplier values() {
    if (model == null) {
      throw new BadInputException("simulate takes a MODEL, such as student:3; --help lists them");
    }
    if (n < 1) {
      throw new BadInputException("--n must be at least 1, not " + n);
    }
    if (then == null) {
      if (at != null) {
        throw new BadInputException("--at needs --then MODEL, the model to switch to");
      }
      return parse(model).stream(seed);
    }
    long position = at == null ? n / 2 : at;
    if (position < 0 || position >= n) {
      throw new BadInputException(
          "--at must be from 0 to " + (n - 1) + " with --n " + n + ", not " + position);
    }
    return parse(model).streamUntil(position, parse(then), seed);
  }

  private static Model parse(String text) {
    try {
      return Model.parse(text);
    } catch (IllegalArgumentException e) {
      throw new BadInputException(String.valueOf(e.getMessage()), e);
    }
  }

  private static void printList(PrintWriter out) {
    String row = "%-24s%8s%8s%n";
    out.printf(row, "model", "gamma", "theta");
    Stream.of(Zoo.ALL, Zoo.FERREIRA)
        .flatMap(List::stream)
        .map(each -> String.format(row, each, known(each.tailIndex()), known(each.extremalIndex())))
        .distinct()
        .forEach(out::print);
  }

  private static String known(OptionalDouble index) {
    return index.isPresent() ? String.format(Locale.ROOT, "%.3f", index.getAsDouble()) : "-";
  }

  /** Puts the models into the help. */
  static final class Catalogue implements IModelTransformer {
    @Override
    public CommandSpec transform(CommandSpec command) {
      Stream<String> models = Model.catalogue().stream().map(line -> "  " + line);
      command
          .usageMessage()
          .footer(
              Stream.of(
                      Stream.of("%nModels, with their default parameters:"),
                      models,
                      Stream.of(command.usageMessage().footer()))
                  .flatMap(lines -> lines)
                  .toArray(String[]::new));
      return command;
    }
  }
}
