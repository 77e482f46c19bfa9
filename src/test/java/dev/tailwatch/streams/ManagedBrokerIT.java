package dev.tailwatch.streams;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.tailwatch.Launched;
import dev.tailwatch.Tap;
import dev.tailwatch.broker.EmbeddedBroker;
import dev.tailwatch.config.Settings;
import dev.tailwatch.notify.Notifier;
import dev.tailwatch.streams.topic.Cluster;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclBindingFilter;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.apache.kafka.server.policy.CreateTopicPolicy;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * A broker as a provider runs it: a policy refuses most topic settings, timestamps must be near its
 * clock, and the user has the ACLs of docs/operations.md and no more.
 */
public class ManagedBrokerIT {
  private static final String LOGIN =
      "org.apache.kafka.common.security.plain.PlainLoginModule required ";

  @TempDir static Path folder;
  private static EmbeddedBroker broker;
  private static Admin operator;
  private static String open;
  private static String guarded;

  /** Allows two settings, and one of them only to topics that are not named "loose". */
  public static final class Policy implements CreateTopicPolicy {
    @Override
    public void validate(RequestMetadata request) {
      Set<String> allowed =
          request.topic().startsWith("loose")
              ? Set.of("retention.ms")
              : Set.of("retention.ms", "cleanup.policy");
      for (String key : request.configs().keySet()) {
        if (!allowed.contains(key) && !request.topic().matches("__.*|history")) {
          throw new PolicyViolationException(key + " cannot be set");
        }
      }
    }

    @Override
    public void configure(Map<String, ?> settings) {}

    @Override
    public void close() {}
  }

  @BeforeAll
  static void start() throws IOException {
    open = "127.0.0.1:" + Launched.freePort();
    guarded = "127.0.0.1:" + Launched.freePort();
    String controller = "127.0.0.1:" + Launched.freePort();
    Map<String, String> config = new HashMap<>();
    config.put(
        "listeners", "CLIENT://" + open + ",USERS://" + guarded + ",CONTROLLER://" + controller);
    config.put("controller.quorum.voters", "1@" + controller);
    config.put(
        "listener.security.protocol.map",
        "CLIENT:PLAINTEXT,USERS:SASL_PLAINTEXT,CONTROLLER:PLAINTEXT");
    config.put("sasl.enabled.mechanisms", "PLAIN");
    config.put("listener.name.users.plain.sasl.jaas.config", LOGIN + "user_watcher=\"word\";");
    config.put("authorizer.class.name", "org.apache.kafka.metadata.authorizer.StandardAuthorizer");
    config.put("super.users", "User:ANONYMOUS");
    config.put("auto.create.topics.enable", "false");
    config.put("create.topic.policy.class.name", Policy.class.getName());
    config.put("log.message.timestamp.before.max.ms", "600000");
    config.put("log.message.timestamp.after.max.ms", "600000");
    broker = EmbeddedBroker.start(folder, 0, config);
    operator = Admin.create(Map.of("bootstrap.servers", open));
  }

  @AfterAll
  static void stop() throws IOException {
    operator.close();
    broker.close();
  }

  @Test
  void itRunsOnTheDocumentedAclsWithoutTheRefusedSettingsAndOnInputOfAnyAge() throws Exception {
    String any = String.valueOf(Long.MAX_VALUE);
    operator
        .createTopics(
            List.of(
                new NewTopic("history", 6, (short) 1)
                    .configs(
                        Map.of(
                            "message.timestamp.before.max.ms",
                            any,
                            "message.timestamp.after.max.ms",
                            any))))
        .all()
        .get();
    grant("hosted", ResourceType.TOPIC, ResourceType.GROUP, ResourceType.TRANSACTIONAL_ID);
    Settings settings =
        asUser(
            "hosted",
            "kafka.start_from=latest",
            "groups=[{name: all, wait: 1s}]",
            "notify.webhook.url=http://127.0.0.1:" + Launched.freePort(),
            "inputs=[{topics: history}, {topics: hosted.observations, series: name}]");
    Job job = settings.job();
    List<Throwable> failures = new CopyOnWriteArrayList<>();

    try (Served served = new Served(job).awaitReady();
        Notifier notifier =
            new Notifier(
                settings.service().delivery(),
                job.kafka().client("consumer"),
                "hosted",
                List.of(job.topics().alerts()),
                served.meters,
                failures::add);
        Producer<String, String> producer =
            Served.producer(Served.settings(open, "operator").job());
        Tap estimates = new Tap(open, job.topics().estimates());
        Tap rejected = new Tap(open, job.topics().rejected())) {
      long now = System.currentTimeMillis();
      producer.send(
          new ProducerRecord<>("history", null, now - Duration.ofDays(2).toMillis(), "past", "1"));
      producer.send(
          new ProducerRecord<>(
              "history", null, now + Duration.ofHours(2).toMillis(), "future", "2"));
      producer.send(
          new ProducerRecord<>(
              "history", null, now - Duration.ofDays(2).toMillis(), "past", "junk"));
      producer.send(
          new ProducerRecord<>("hosted.observations", "{\"name\": \"keyless\", \"value\": 3}"));

      served.eventually(
          () -> assertThat(String.join("", estimates.all())).contains("past", "future", "keyless"));
      served.eventually(() -> assertThat(rejected.all()).hasSize(1));
      served.eventually(() -> assertThat(notifier.isRunning()).isTrue());
      assertThat(failures).isEmpty();
    }
    Cluster cluster = new Cluster(operator, "hosted");
    assertThat(cluster.setting("hosted-series-changelog", "cleanup.policy")).hasValue("compact");
    assertThat(cluster.setting("hosted-by-series-repartition", "retention.ms")).hasValue("-1");
    assertThat(cluster.topics())
        .filteredOn(topic -> topic.startsWith("hosted-"))
        .containsExactlyInAnyOrderElementsOf(Topics.internalNames(job))
        .allSatisfy(
            topic ->
                assertThat(Files.readString(Path.of("docs/operations.md")))
                    .contains(topic.replace("hosted", "APP")));
  }

  @Test
  void aTopicThatCannotBeHadIsNamedWithWhatToAskFor() {
    assertThatThrownBy(() -> new Served(Served.settings(open, "loose").job()))
        .hasMessageContainingAll(
            "loose-series-changelog", "cannot be set", "4 partitions and cleanup.policy=compact");
    assertThatThrownBy(() -> new Served(asUser("stranger").job()))
        .hasMessageContainingAll("stranger.estimates", "Authorization failed");
  }

  @Test
  void aUserWhoMayNotUseTransactionsIsNeverToldThatItRuns() throws Exception {
    grant("half", ResourceType.TOPIC, ResourceType.GROUP);
    List<String> args =
        new ArrayList<>(
            List.of(
                "run", "--port=0", "--bootstrap=" + guarded, "--set=kafka.application_id=half"));
    Stream.of("observations", "estimates", "alerts", "rejected")
        .forEach(topic -> args.add("--set=topics." + topic + "=half." + topic));
    credentials().forEach(setting -> args.add("--set=" + setting));

    try (Launched refused = Launched.tailwatch(args.toArray(String[]::new))) {
      assertThat(refused.awaitExit()).isOne();
      assertThat(refused.output())
          .contains("denied access")
          .doesNotContain("is running", "replacing");
    }
  }

  private static Stream<String> credentials() {
    return Stream.of(
            "security.protocol=SASL_PLAINTEXT",
            "sasl.mechanism=PLAIN",
            "sasl.jaas.config=" + LOGIN + "username=\"watcher\" password=\"word\";")
        .map("kafka.properties."::concat);
  }

  private static Settings asUser(String id, String... more) {
    return Served.settings(
        guarded,
        id,
        Stream.concat(Stream.concat(credentials(), Stream.of("estimate.every=1")), Stream.of(more))
            .toArray(String[]::new));
  }

  /** The documented ACLs, as far as they are on resources of these types. */
  private static void grant(String id, ResourceType... types) throws Exception {
    List<AclBinding> acls =
        Stream.of(
                acl(ResourceType.TOPIC, "history", AclOperation.READ),
                acl(
                    ResourceType.TOPIC,
                    id + ".observations",
                    AclOperation.READ,
                    AclOperation.CREATE),
                acl(ResourceType.TOPIC, id + ".estimates", AclOperation.WRITE, AclOperation.CREATE),
                acl(ResourceType.TOPIC, id + ".incidents", AclOperation.WRITE, AclOperation.CREATE),
                acl(ResourceType.TOPIC, id + ".rejected", AclOperation.WRITE, AclOperation.CREATE),
                acl(
                    ResourceType.TOPIC,
                    id + ".alerts",
                    AclOperation.WRITE,
                    AclOperation.READ,
                    AclOperation.CREATE),
                acl(
                    ResourceType.TOPIC,
                    id + "-",
                    AclOperation.READ,
                    AclOperation.WRITE,
                    AclOperation.DELETE,
                    AclOperation.CREATE),
                acl(ResourceType.GROUP, id, AclOperation.READ),
                acl(ResourceType.TRANSACTIONAL_ID, id + "-", AclOperation.WRITE))
            .flatMap(each -> each)
            .filter(acl -> List.of(types).contains(acl.pattern().resourceType()))
            .toList();
    operator.createAcls(acls).all().get();
    await()
        .until(() -> operator.describeAcls(AclBindingFilter.ANY).values().get().containsAll(acls));
  }

  private static Stream<AclBinding> acl(
      ResourceType type, String prefix, AclOperation... operations) {
    return Stream.of(operations)
        .map(
            operation ->
                new AclBinding(
                    new ResourcePattern(type, prefix, PatternType.PREFIXED),
                    new AccessControlEntry(
                        "User:watcher", "*", operation, AclPermissionType.ALLOW)));
  }
}
