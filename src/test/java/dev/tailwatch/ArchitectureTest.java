package dev.tailwatch;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.time.Instant;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Keeps the package table of docs/architecture.md. */
class ArchitectureTest {
  private static final JavaClasses SOURCE =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("dev.tailwatch");

  @ParameterizedTest
  @CsvSource({
    "state, ''",
    "evt, ''",
    "process, ''",
    "window, ''",
    "model, ''",
    "baseline, evt window",
    "detect, evt window",
    "monitor, model text evt window baseline detect",
    "monitor.state, model",
    "monitor.migration, model window monitor.state",
    "monitor.prepare, model",
    "monitor.estimate, model evt window baseline",
    "monitor.alert, model window baseline detect",
    "monitor.forecast, model evt window baseline",
    "backtest, model evt window monitor",
    "text, ''",
    "ingest, model text",
    "stage, model text monitor",
    "group, model text evt window monitor stage",
    "book, model text evt ingest monitor stage",
    "streams, model text ingest monitor stage",
    "streams.record, model",
    "streams.store, monitor.state",
    "streams.journal, model monitor streams.store",
    "streams.topic, ''",
    "streams.whole, model text monitor.state stage streams.store",
    "streams.order, model monitor.state streams.record streams.topic",
    "metrics, model evt",
    "notify, model",
    "web, model",
    "broker, ''",
    "replay, model text evt detect monitor backtest stage book",
    "report, model text evt process detect monitor backtest stage group replay web",
    "service, model text process stage book ingest streams metrics notify web broker config"
        + " report",
    "config, baseline model text evt detect monitor stage group book ingest streams metrics notify"
        + " web"
  })
  void aPackageUsesOnlyWhatTheTableAllows(String name, String allowed) {
    // Any package may mark its stored fields.
    String[] own = packages(name + " state " + allowed);
    classes()
        .that()
        .resideInAPackage(own[0])
        .should()
        .onlyDependOnClassesThat(
            resideInAnyPackage(own).or(resideOutsideOfPackage("dev.tailwatch..")))
        .check(SOURCE);
  }

  /** Here a name stands for that package alone, without those below it. */
  @ParameterizedTest
  @CsvSource({
    "ingest, ''",
    "ingest.mapping, ingest",
    "ingest.otlp, ingest ingest.mapping",
    "ingest.prometheus, ingest ingest.mapping",
    "ingest.record, ingest ingest.mapping ingest.otlp",
    "ingest.file.source, ingest",
    "ingest.file.cell, ingest ingest.file.source",
    "ingest.file.layout, ingest ingest.file.source ingest.file.cell",
    "ingest.file.guess, ingest ingest.file.source ingest.file.cell ingest.file.layout",
    "ingest.file, ingest ingest.file.source ingest.file.cell ingest.file.layout ingest.file.guess"
  })
  void thePartsOfIngestDependOneWay(String name, String allowed) {
    String[] own =
        Arrays.stream((name + " " + allowed).split(" "))
            .map(part -> "dev.tailwatch." + part)
            .toArray(String[]::new);
    classes()
        .that()
        .resideInAPackage(own[0])
        .should()
        .onlyDependOnClassesThat(
            resideInAnyPackage(own).or(resideOutsideOfPackage("dev.tailwatch.ingest..")))
        .check(SOURCE);
  }

  @ParameterizedTest
  @CsvSource({
    "evt, org.apache.commons.math3..",
    "process, org.apache.commons.math3..",
    "window, java..",
    "state, java.."
  })
  void theLibraryPackagesStandAlone(String name, String library) {
    classes()
        .that()
        .resideInAnyPackage(packages(name))
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage("dev.tailwatch..", "java..", "org.jspecify..", library)
        .check(SOURCE);
  }

  @Test
  void theMonitorHasNoKafkaNoClockAndNoFiles() {
    noClasses()
        .that()
        .resideInAnyPackage(
            packages("model evt window baseline detect monitor backtest group replay"))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.kafka..", "java.nio.file..", "java.net.http..")
        .orShould()
        .callMethod(System.class, "currentTimeMillis")
        .orShould()
        .callMethod(Instant.class, "now")
        .check(SOURCE);
  }

  @Test
  void onlyTheCommandsKnowPicocliAndNothingKnowsThem() {
    noClasses()
        .that()
        .resideOutsideOfPackage("dev.tailwatch.cli")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("picocli..", "dev.tailwatch.cli")
        .check(SOURCE);
  }

  @Test
  void aReplayPrintsNothing() {
    noClasses()
        .that()
        .resideInAnyPackage(packages("replay"))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("java.io..", "org.slf4j..")
        .check(SOURCE);
  }

  @Test
  void noAlgorithmReadsOrWritesStreams() {
    noClasses()
        .that()
        .resideInAnyPackage(packages("window baseline detect monitor"))
        .and()
        .resideOutsideOfPackage("dev.tailwatch.monitor.migration")
        .should()
        .dependOnClassesThat()
        .haveNameMatching("java.io.Data(In|Out)put.*")
        .check(SOURCE);
  }

  @Test
  void onlyKafkasPublicApiIsUsed() {
    noClasses()
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.apache.kafka..internals..")
        .check(SOURCE);
  }

  private static String[] packages(String names) {
    return Arrays.stream(names.strip().split(" "))
        .map(name -> "dev.tailwatch." + name + "..")
        .toArray(String[]::new);
  }
}
