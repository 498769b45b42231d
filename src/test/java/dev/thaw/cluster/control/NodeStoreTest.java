package dev.thaw.cluster.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.thaw.cluster.map.ClusterMap;
import dev.thaw.cluster.map.ClusterText;
import dev.thaw.cluster.map.Move;
import dev.thaw.cluster.map.Node;
import dev.thaw.config.ClusterDirectives;
import dev.thaw.persistence.StorageException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NodeStoreTest {
    private static final Path FIXTURE = Path.of("src/test/fixtures/cluster-1", ClusterDirectives.FILE_NAME);

    @TempDir
    private Path directory;

    @Test
    void theFileOfFormat1Opens() throws IOException, StorageException {
        Files.copy(FIXTURE, directory.resolve(ClusterDirectives.FILE_NAME));
        try (NodeStore store = NodeStore.open(directory, 0)) {
            ClusterMap map = store.ballot().agreed().orElseThrow();

            assertThat(map.node(store.nodeId()).orElseThrow().slots()).hasToString("100-8191");
            assertThat(map.nodes()).extracting(Node::isPrimary).containsExactly(true, true, false, false);
            assertThat(map.moves()).extracting(Move::state).containsExactly(Move.State.SUCCESS);
            assertThat(ClusterText.parseBallot(ClusterText.of(store.ballot()))).isEqualTo(store.ballot());
        }
    }

    @Test
    void aFileThatIsCutOrChangedAnywhereIsRefused() throws IOException {
        byte[] whole = Files.readAllBytes(FIXTURE);
        for (int at = 0; at < whole.length; at += 7) {
            byte[] changed = whole.clone();
            changed[at] ^= 1;
            for (byte[] content : List.of(changed, Arrays.copyOf(whole, at))) {
                Files.write(directory.resolve(ClusterDirectives.FILE_NAME), content);

                assertThatThrownBy(() -> NodeStore.open(directory, 0))
                        .isInstanceOf(StorageException.class)
                        .hasMessageContaining("put the file back");
            }
        }
    }

    @Test
    void aNodeKeepsItsIdAndSharesItsDirectoryWithNoOther() throws StorageException {
        String id;
        try (NodeStore store = NodeStore.open(directory, 7001)) {
            id = store.nodeId();
            assertThatThrownBy(() -> NodeStore.open(directory, 7002))
                    .hasMessageContainingAll("port 7001", "a --dir of its own");
        }
        try (NodeStore again = NodeStore.open(directory, 7001)) {
            assertThat(again.nodeId()).isEqualTo(id);
        }
    }
}
