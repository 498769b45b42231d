package dev.thaw.benchmark;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.bytes.Bytes;
import dev.thaw.resp.RespWriter;
import dev.thaw.testing.RespClient;
import dev.thaw.testing.ServerProcess;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A snapshot written from seeded commands by the Redis on the PATH. That must be 7.0 or 7.2, since Valkey refuses the
 * files of later releases and all contenders are to load the same bytes.
 */
final class SeededSnapshot {
    static final int DOCUMENTS = 1_000_000;
    static final int SMALL_COLLECTIONS = 150_000;
    static final int PROFILES = 350_000;

    private static final int PIPELINE = 200;
    private static final long FAR_AHEAD = 4_102_444_800_000L;
    private static final List<String> VOCABULARY =
            List.of("order", "customer", "shipped", "pending", "amount", "currency", "address", "true");

    private final RespClient redis;
    private final Random random = new Random(1);
    private final RespWriter unsent = new RespWriter();
    private int unanswered;

    private SeededSnapshot(RespClient redis) {
        this.redis = redis;
    }

    /** Keys of 14 bytes with values of 32. */
    static void strings(Path file, int count) {
        write(
                file,
                data -> data.addInBulk("MSET", count, i -> List.of(DataSet.stringKey(i), data.token() + data.token())));
    }

    static void mixed(Path file) {
        write(file, data -> {
            data.addKeys("SET", "text", DOCUMENTS, 1, i -> List.of(document(data.random)));
            data.addKeys("SADD", "ids", 100_000, 20, i -> List.of("" + data.random.nextInt(1_000_000)));
            data.addCollections("small", SMALL_COLLECTIONS, 12);
            data.addCollections("large", 100, 10_000);
            data.addKeys("HSET", "profile", PROFILES, 10, data::field);
            for (int entry = 0; entry < 500_000; entry++) {
                data.send("XADD events:" + entry % 100 + " *", List.of("kind", word(data.random), "id", data.token()));
            }
        });
    }

    private static void write(Path file, Consumer<SeededSnapshot> content) {
        try (ServerProcess server = ServerProcess.redis(file.getParent());
                RespClient client = server.connect()) {
            assertThat(client.info("redis_version"))
                    .as("the redis-server on the PATH")
                    .matches("7\\.[02]\\..*");
            SeededSnapshot data = new SeededSnapshot(client);
            content.accept(data);
            data.flush();
            client.expect("BGSAVE", "+Background saving started");
            while (client.info("rdb_bgsave_in_progress").equals("1")) {
                client.call("BLPOP nothing 0.1");
            }
        }
    }

    private void addCollections(String size, int count, int elements) {
        addKeys("HSET", size + "-hash", count, elements, this::field);
        addKeys("SADD", size + "-set", count, elements, i -> List.of(token()));
        addKeys("ZADD", size + "-zset", count, elements, this::scoredMember);
        addKeys("RPUSH", size + "-list", count, elements, i -> List.of(token()));
    }

    private void addKeys(String command, String prefix, int count, int elements, IntFunction<List<String>> element) {
        for (int key = 0; key < count; key++) {
            addInBulk(command + " " + prefix + ":" + key, elements, element);
            if (key % 3 == 0) {
                send("PEXPIREAT " + prefix + ":" + key, List.of("" + (FAR_AHEAD + random.nextInt(86_400_000))));
            }
        }
    }

    private void addInBulk(String start, int elements, IntFunction<List<String>> element) {
        for (int first = 0; first < elements; first += 1000) {
            send(
                    start,
                    IntStream.range(first, Math.min(elements, first + 1000))
                            .mapToObj(element)
                            .flatMap(List::stream)
                            .toList());
        }
    }

    private void send(String start, List<String> rest) {
        unsent.bulks(Stream.concat(Stream.of(start.split(" ", -1)), rest.stream())
                .map(Bytes::of)
                .toList());
        if (++unanswered == PIPELINE) {
            flush();
        }
    }

    private void flush() {
        redis.sendRaw(ISO_8859_1.decode(unsent.drain()).toString());
        for (; unanswered > 0; unanswered--) {
            assertThat(redis.receive().type()).isNotEqualTo('-');
        }
    }

    private List<String> field(int index) {
        return List.of("field" + index, token());
    }

    private List<String> scoredMember(int index) {
        return List.of("" + random.nextInt(1_000_000), token());
    }

    static String document(Random random) {
        return Stream.generate(() -> "\"" + word(random) + "\":\"" + word(random) + "\"")
                .limit(20)
                .collect(Collectors.joining(",", "{", "}"));
    }

    private static String word(Random random) {
        return VOCABULARY.get(random.nextInt(VOCABULARY.size()));
    }

    private String token() {
        return HexFormat.of().toHexDigits(random.nextLong());
    }
}
