package dev.tailwatch.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tailwatch.config.Settings;
import dev.tailwatch.config.Settings.Choice;
import dev.tailwatch.model.RecordJson;
import dev.tailwatch.model.WholeKind;
import dev.tailwatch.stage.Plan;
import dev.tailwatch.text.LabelledName;
import dev.tailwatch.text.Printable;
import java.io.PrintWriter;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Shows how a series of some name would be watched. */
@Command(
    name = "settings",
    description =
        "Shows the labels, groups and settings that a series gets, and where each comes from.",
    footer = {
      "%nExamples:",
      "  tailwatch settings BTC-USD --config tailwatch.yml",
      "  tailwatch settings 'http_requests_total{job=api}' --config tailwatch.yml"
    })
final class SettingsCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private SettingsOptions options;

  @Parameters(
      paramLabel = "NAME",
      description = "The series' name, as the page and alerts give it.")
  private String name = "";

  @Option(names = "--json", description = "Print one JSON object.")
  private boolean json;

  record Shown(
      String series,
      Map<String, String> labels,
      List<Membership> memberOf,
      List<Choice> settings,
      List<String> notes) {}

  /** {@code speaksForIt} if the whole's incidents are delivered in place of the series' alerts. */
  record Membership(WholeKind kind, String name, boolean speaksForIt) {}

  @Override
  public Integer call() {
    Settings settings = options.load();
    Shown shown =
        new Shown(
            name,
            settings.labels().of(name),
            memberships(settings.plan()),
            settings.explain(name),
            settings.passedOver(name));
    PrintWriter out = spec.commandLine().getOut();
    if (json) {
      out.println(new String(RecordJson.write(shown), UTF_8));
    } else {
      print(shown, out);
    }
    return 0;
  }

  private List<Membership> memberships(Plan plan) {
    return plan.wholesOf(name).stream()
        .map(
            whole ->
                new Membership(
                    whole.kind(),
                    whole.name(),
                    plan.ruleOf(whole).filter(it -> it.speaksFor(name, plan.labels())).isPresent()))
        .toList();
  }

  private static void print(Shown shown, PrintWriter out) {
    String labels = new LabelledName("", shown.labels).toString();
    out.println(Printable.of("Series  " + shown.series));
    out.println(Printable.of("Labels  " + (labels.isEmpty() ? "none" : labels)));
    for (Membership whole : shown.memberOf) {
      String remark =
          whole.speaksForIt
              ? ", whose incidents are delivered in place of its alerts"
              : whole.kind == WholeKind.GROUP ? ", which exempts its alerts" : "";
      out.println(Printable.of("In      the " + whole.kind + " " + whole.name + remark));
    }
    shown.notes.forEach(note -> out.println(Printable.of("Note    " + note)));
    int keys = shown.settings.stream().mapToInt(it -> it.key().length()).max().orElse(1);
    int values = shown.settings.stream().mapToInt(it -> it.value().length()).max().orElse(1);
    String row = "%-" + keys + "s  %-" + values + "s  %s";
    for (boolean defaults : List.of(false, true)) {
      List<Choice> part =
          shown.settings.stream()
              .filter(it -> it.source().equals(Choice.DEFAULT) == defaults)
              .toList();
      if (!part.isEmpty()) {
        out.println();
      }
      part.forEach(
          it -> out.println(Printable.of(row.formatted(it.key(), it.value(), it.source()))));
    }
  }
}
