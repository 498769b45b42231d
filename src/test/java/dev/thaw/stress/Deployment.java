package dev.thaw.stress;

import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.stress.Node.Signal;
import dev.thaw.testing.Eventually;
import dev.thaw.testing.Unchecked;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A primary with an AOF and save points, and its replica, through all their restarts. */
final class Deployment implements AutoCloseable {
    private static final String SNAPSHOT = "dump.rdb";

    private final Path primaryDirectory;
    private final Path replicaDirectory;
    private final Dice dice;
    private Node primary;
    private Node replica;

    Deployment(Path directory, Dice dice) {
        this.dice = dice;
        primaryDirectory = Unchecked.get(() -> Files.createDirectory(directory.resolve("primary")));
        replicaDirectory = Unchecked.get(() -> Files.createDirectory(directory.resolve("replica")));
        primary = startPrimary();
        primary.awaitLoaded(); // The launcher may have to build first, which two must not do at once.
        replica = startReplica();
    }

    Node primary() {
        return primary;
    }

    Node replica() {
        return replica;
    }

    void assertWell() {
        primary.assertWell();
        replica.assertWell();
    }

    /** Empties the replica first, because its heap could not hold the old data beside the new. */
    void attachReplica() {
        replica.awaitLoaded();
        for (String line : List.of(
                "REPLICAOF NO ONE",
                "FLUSHALL",
                "REPLICAOF 127.0.0.1 " + primary.server().port())) {
            assertThat(replica.call(line)).as(line).isEqualTo("OK");
        }
    }

    /** The primary must be quiet. A replica that still follows it is left as the stream has made it. */
    void awaitReplica() {
        Eventually.holds(() -> assertThat(!isLinked() || isLevel())
                .as("the replica catches up")
                .isTrue());
        if (!isLinked()) {
            System.out.println("The replica has lost its link, and starts again from empty.");
            attachReplica();
            awaitSync();
        }
    }

    void awaitSync() {
        Eventually.holds(() ->
                assertThat(isLinked() && isLevel()).as("an empty replica syncs").isTrue());
    }

    private boolean isLinked() {
        return field(replica, "master_link_status").equals("up");
    }

    private boolean isLevel() {
        return field(replica, "master_repl_offset").equals(field(primary, "master_repl_offset"));
    }

    void stopPrimary(Signal signal) {
        primary.stop(signal);
        assertThat(replica.call("REPLICAOF NO ONE")).isEqualTo("OK");
    }

    void restartPrimary() {
        primary.close();
        primary = startPrimary();
    }

    void restartReplica(Signal signal) {
        replaceReplica(signal, () -> Files.deleteIfExists(replicaDirectory.resolve(SNAPSHOT)));
        attachReplica();
    }

    /** Until it is attached again, the replica then holds what the stopped primary saved. */
    void restartReplicaFromSnapshot() {
        replaceReplica(
                Signal.TERM,
                () -> Files.copy(
                        primaryDirectory.resolve(SNAPSHOT), replicaDirectory.resolve(SNAPSHOT), REPLACE_EXISTING));
    }

    private void replaceReplica(Signal signal, Unchecked.Action prepareFiles) {
        replica.stop(signal);
        replica.close();
        Unchecked.run(prepareFiles);
        replica = startReplica();
    }

    String logs() {
        return "The primary's log:\n%s\nThe replica's log:\n%s"
                .formatted(primary.server().log(), replica.server().log());
    }

    private Node startPrimary() {
        String policy = dice.pick(List.of("always", "everysec", "no"));
        return Node.start(
                "primary", primaryDirectory, "--appendonly", "yes", "--appendfsync", policy, "--save", "10 1");
    }

    private Node startReplica() {
        return Node.start("replica", replicaDirectory, "--save", "");
    }

    private static String field(Node node, String name) {
        Matcher field = Pattern.compile(name + ":(\\S+)").matcher(node.call("INFO replication"));
        return field.find() ? field.group(1) : "";
    }

    @Override
    public void close() {
        replica.close();
        primary.close();
    }
}
