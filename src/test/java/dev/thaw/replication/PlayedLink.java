package dev.thaw.replication;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.client.Connection;
import dev.thaw.engine.LoadId;
import dev.thaw.rdb.Metadata;
import dev.thaw.rdb.ReadOptions;
import dev.thaw.snapshot.Snapshot;
import dev.thaw.testing.RdbBytes;
import dev.thaw.testing.Session;
import dev.thaw.testing.TestEngine;
import dev.thaw.testing.Unchecked;
import java.io.ByteArrayInputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.Objects;

/** Plays the link between a {@link TestEngine} and the primary that it follows. */
record PlayedLink(TestEngine replica) {
    static final String ID = "a".repeat(40);

    /** Loads an empty snapshot from a Redis of this version, and returns the primary's end of the stream. */
    Session fullSync(String version) {
        PrimaryState primary = state();
        primary.prepareSync();
        primary.beginTransfer();
        LoadId id = LoadId.random();
        replica.engine().control(control -> control.beginFullSyncLoad(id, primary, new ReplicationOffset(ID, 0)));
        replica.engine().loading(loads -> loads.commit(id, metadataOf(version)));
        return attach();
    }

    Session attach() {
        InetSocketAddress address = new InetSocketAddress(InetAddress.getLoopbackAddress(), 1);
        Connection connection = new Connection(address, address, () -> {});
        assertThat(state().attach(connection, ID)).isTrue();
        return new Session(connection, requests -> replica.engine().receive(connection, requests, 0));
    }

    PrimaryState state() {
        PrimaryState[] found = new PrimaryState[1];
        replica.engine().tick();
        replica.engine()
                .control(control -> found[0] = control.primaryOf(replica.link()).orElseThrow());
        return Objects.requireNonNull(found[0]);
    }

    private static Metadata metadataOf(String version) {
        byte[] content = RdbBytes.version(9).aux("redis-ver", version).end().bytes();
        return Unchecked.get(() -> {
            try (Snapshot snapshot =
                    Snapshot.read(Path.of("sync"), new ByteArrayInputStream(content), ReadOptions.inMemory(true))) {
                assertThat(snapshot.next()).isEmpty();
                return snapshot.metadata();
            }
        });
    }
}
