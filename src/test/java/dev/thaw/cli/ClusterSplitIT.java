package dev.thaw.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.HashSlot;
import dev.thaw.testing.Peer;
import dev.thaw.testing.RedisCluster;
import dev.thaw.testing.Reply;
import dev.thaw.testing.RespClient;
import dev.thaw.testing.ServerProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Split files, as a real Redis Cluster takes them. */
class ClusterSplitIT extends ToolFixture {
    private static final int PRIMARIES = 3;
    private static final String LIBRARY =
            "{\"function\": \"#!lua name=lib\\nredis.register_function('one', function() return 1 end)\"}\n";

    @AutoClose
    private RedisCluster cluster;

    @Test
    void everyKeyIsFoundOnTheNodeThatOwnsItsSlot() throws IOException {
        List<Bytes> keys = randomKeys();
        Path shards = directory.resolve("shards");
        run(
                        "convert",
                        file("a.jsonl", LIBRARY + linesOf(keys)),
                        "--split",
                        PRIMARIES,
                        "-o",
                        shards,
                        "--for",
                        Peer.REDIS_74)
                .succeeded();

        cluster = new RedisCluster(Peer.REDIS_74, directory, PRIMARIES);
        List<ServerProcess> nodes = cluster.nodes();
        String[] names = shards.toFile().list();
        Arrays.sort(names);
        for (int i = 0; i < PRIMARIES; i++) {
            Files.copy(shards.resolve(names[i]), homeOf(i).resolve("dump.rdb"));
            try (RespClient client = nodes.get(i).connect()) {
                client.expect("DEBUG RELOAD NOSAVE", "+OK");
            }
        }

        List<Bytes> found = new ArrayList<>();
        for (ServerProcess node : nodes) {
            try (RespClient client = node.connect()) {

                for (Reply key : client.call("KEYS *").items()) {
                    assertThat(client.call("GET", key.content(), "").content()).isEqualTo(key.content());
                    assertThat(client.call("CLUSTER KEYSLOT", key.content(), "").number())
                            .isEqualTo(HashSlot.of(key.content()));
                    found.add(key.content());
                }
                client.expect("FCALL one 0", ":1");
            }
        }
        assertThat(found).containsExactlyInAnyOrderElementsOf(keys);
    }

    private Path homeOf(int node) {
        return directory.resolve("node" + node);
    }

    /** Of any bytes, and rich in braces. */
    private static List<Bytes> randomKeys() {
        Random random = new Random(17);
        return Stream.generate(() -> {
                    byte[] key = new byte[random.nextInt(12)];
                    for (int i = 0; i < key.length; i++) {
                        key[i] = (byte) (random.nextInt(4) == 0 ? "{}".charAt(random.nextInt(2)) : random.nextInt(256));
                    }
                    return Bytes.wrap(key);
                })
                .distinct()
                .limit(3000)
                .toList();
    }

    private static String linesOf(List<Bytes> keys) {
        return keys.stream()
                .map(key -> Base64.getEncoder().encodeToString(key.toSharedArray()))
                .map(key -> "{\"key\": {\"base64\": \"%s\"}, \"value\": {\"base64\": \"%<s\"}}\n".formatted(key))
                .collect(Collectors.joining());
    }
}
