package dev.tailwatch.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tailwatch.model.BadInputException;
import dev.tailwatch.streams.KafkaFailure;
import dev.tailwatch.text.Printable;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.Objects;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;

/** The {@code tailwatch} command. */
@Command(
    name = "tailwatch",
    mixinStandardHelpOptions = true,
    versionProvider = Main.Version.class,
    scope = CommandLine.ScopeType.INHERIT,
    description = "Watches streams for heavier tails, bursts of extremes and record events.",
    subcommands = {
      DemoCommand.class,
      RunCommand.class,
      PublishCommand.class,
      AnalyzeCommand.class,
      SimulateCommand.class,
      ReplayCommand.class,
      BacktestCommand.class,
      SettingsCommand.class
    },
    footer = {
      "%nExamples:",
      "  tailwatch demo",
      "  tailwatch analyze prices.csv --transform log-return --tail lower",
      "  tailwatch run --bootstrap localhost:9092",
      "%nExit status: 0 fine; 2 bad usage, settings or input; 1 anything else."
    })
public final class Main {

  private Main() {}

  public static void main(String[] args) {
    System.exit(run(args, writer(FileDescriptor.out), writer(FileDescriptor.err)));
  }

  /** Runs one command and returns its exit status. */
  static int run(String[] args, PrintWriter out, PrintWriter err) {
    CommandLine line =
        new CommandLine(new Main())
            .setOut(out)
            .setErr(err)
            .setExpandAtFiles(false)
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setParameterExceptionHandler(Main::misused)
            .setExecutionExceptionHandler((failure, command, parsed) -> report(failure, err));
    try {
      return line.execute(args);
    } catch (OutOfMemoryError e) {
      return report(e, err);
    } finally {
      out.flush();
      err.flush();
    }
  }

  private static PrintWriter writer(FileDescriptor stream) {
    return new PrintWriter(new FileOutputStream(stream), true, UTF_8);
  }

  private static int misused(ParameterException misuse, String[] args) {
    CommandLine command = misuse.getCommandLine();
    if (args.length == 0) {
      command.usage(command.getErr());
    } else {
      command.getErr().println("tailwatch: " + Printable.of(String.valueOf(misuse.getMessage())));
      CommandLine.UnmatchedArgumentException.printSuggestions(misuse, command.getErr());
      command.getErr().println("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
    }
    return 2;
  }

  /** Prints a failure as one line, and returns the exit status for it. */
  static int report(Throwable failure, PrintWriter err) {
    if (failure instanceof FileCommand.OutputClosed) {
      return 1;
    }
    // Not a constant: a logger takes its level when it is made, which must follow the settings.
    LoggerFactory.getLogger(Main.class).debug("failed", failure);
    String message;
    if (failure instanceof OutOfMemoryError) {
      message = "out of memory; give Java more, as with JAVA_OPTS=-Xmx4g";
    } else if (failure instanceof BadInputException
        || failure instanceof KafkaFailure
        || failure instanceof IOException) {
      message = String.valueOf(failure.getMessage());
    } else {
      message = "unexpected failure: " + failure + " (--set log=debug tells more)";
    }
    err.println("tailwatch: " + Printable.of(message));
    return failure instanceof BadInputException ? 2 : 1;
  }

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {
        "Tailwatch "
            + Objects.requireNonNullElse(
                Main.class.getPackage().getImplementationVersion(), "(unpackaged)")
      };
    }
  }
}
