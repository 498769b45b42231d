package dev.thaw.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertAll;

import dev.thaw.Thaw;
import dev.thaw.ThawCluster;
import dev.thaw.resp.Protocol;
import dev.thaw.testing.Peer;
import dev.thaw.testing.RedisCluster;
import dev.thaw.testing.Reply;
import dev.thaw.testing.RespClient;
import dev.thaw.testing.ServerProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Sends the lines of {@code src/test/cases/cluster} to the first of three nodes of Thaw and of Redis 7.4, in both
 * protocols. Ports and ids are replaced by the number of their node.
 */
class RedisClusterComparisonTest {
    @Test
    void bothGiveTheSameReplies(@TempDir Path directory) throws IOException {
        List<String> lines = Files.readAllLines(Path.of("src/test/cases/cluster/routing.txt"));
        try (RedisCluster redis = new RedisCluster(Peer.REDIS_74, directory, 3);
                ThawCluster thaw = ThawCluster.start(3)) {
            for (Protocol protocol : Protocol.values()) {
                List<String> ours =
                        repliesOf(thaw.primaries().stream().map(Thaw::port).toList(), protocol, lines);
                List<String> theirs = repliesOf(
                        redis.nodes().stream().map(ServerProcess::port).toList(), protocol, lines);

                assertThat(ours).hasSameSizeAs(theirs);
                assertAll(IntStream.range(0, ours.size())
                        .mapToObj(i -> () -> assertThat(ours.get(i)).isEqualTo(theirs.get(i))));
            }
        }
    }

    private static List<String> repliesOf(List<Integer> ports, Protocol protocol, List<String> lines) {
        Map<String, String> names = new LinkedHashMap<>();
        for (int port : ports) {
            try (RespClient client = new RespClient(port)) {
                names.put(client.call("CLUSTER MYID").text(), "id" + ports.indexOf(port));
                names.put(":" + port, ":port" + ports.indexOf(port));
            }
        }
        List<String> replies = new ArrayList<>();
        try (RespClient client = new RespClient(ports.get(0))) {
            replies.add(client.call("HELLO " + protocol.number()).get("mode").text());
            for (String line : lines.stream().filter(line -> !line.isBlank()).toList()) {
                Reply reply = client.call(line.startsWith("#") ? "FLUSHALL" : line.replaceFirst("^~ ", ""));
                replies.add(line + " => "
                        + (line.startsWith("~")
                                ? reply.items().stream()
                                        .map(item -> renamed(item.toString(), names))
                                        .sorted()
                                        .toList()
                                : renamed(reply.toString(), names)));
            }
            client.call("CLUSTER NODES")
                    .text()
                    .replaceFirst("^txt:", "")
                    .lines()
                    .map(line -> renamed(line, names).replaceAll("@\\d+| \\d+ \\d+(?= \\d+ connected)", ""))
                    .sorted()
                    .forEach(replies::add);
            client.call("CLUSTER SHARDS").items().stream()
                    .map(shard -> renamed(shard.toString(), names))
                    .sorted()
                    .forEach(replies::add);
        }
        return replies;
    }

    private static String renamed(String reply, Map<String, String> names) {
        String text = reply;
        for (Map.Entry<String, String> name : names.entrySet()) {
            text = text.replaceAll("(?<!-)" + name.getKey() + "(?!\\d)", name.getValue());
        }
        return text;
    }
}
