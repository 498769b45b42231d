package dev.thaw.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.thaw.rdb.Metadata;
import dev.thaw.rdb.SnapshotException;
import dev.thaw.snapshot.Snapshot;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Has a real Redis and its checkers read what Thaw wrote. */
public final class RedisAsJudge {
    private static final int NEWEST_VERSION_OF_REDIS_7_0 = 10;

    private RedisAsJudge() {}

    /** Files that are too new for it are passed over; of those that need modules, only the form is checked. */
    public static void assertOpensTheSame(Path file, List<JsonNode> expected) throws SnapshotException {
        Metadata metadata;
        try (Snapshot snapshot = Snapshot.open(file, true)) {
            Stream.generate(() -> Unchecked.get(snapshot::next))
                    .takeWhile(Optional::isPresent)
                    .forEach(entry -> {});
            metadata = snapshot.metadata();
        }
        Optional<String> checker = Prerequisites.find("redis-check-rdb");
        if (checker.isEmpty() || metadata.version() > NEWEST_VERSION_OF_REDIS_7_0) {
            return;
        }
        assertThat(Programs.run(checker.get(), file.toString())).contains("RDB looks OK");
        if (metadata.opaqueValues().isEmpty() && metadata.moduleData().isEmpty()) {
            try (ServerProcess redis = ServerProcess.redis(file.getParent(), "--sanitize-dump-payload", "yes");
                    RespClient client = redis.connect()) {
                long now = System.currentTimeMillis();
                assertThat(Contents.of(client))
                        .isEqualTo(expected.stream()
                                .filter(key -> key.get("expires_at").asLong(now) >= now)
                                .toList());
            }
        }
    }
}
