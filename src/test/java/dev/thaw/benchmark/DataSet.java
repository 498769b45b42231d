package dev.thaw.benchmark;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.bytes.Bytes;
import dev.thaw.resp.RespWriter;
import dev.thaw.testing.RespClient;
import dev.thaw.testing.ServerProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A snapshot that Redis writes from seeded commands. It is kept in {@code target/benchmark} for the next run. */
final class DataSet {
    private static final int PIPELINE = 200;
    private static final long FAR_AHEAD = 4_102_444_800_000L;
    private static final List<String> VOCABULARY =
            List.of("order", "customer", "shipped", "pending", "amount", "currency", "address", "true");

    private final RespClient redis;
    private final Random random = new Random(1);
    private final RespWriter unsent = new RespWriter();
    private int unanswered;

    private DataSet(RespClient redis) {
        this.redis = redis;
    }

    /** Keys of 14 bytes, as {@code k:__rand_int__} names them for redis-benchmark, with values of 32. */
    static Path strings(int count) throws IOException {
        return written(
                "strings-" + count,
                data -> data.addInBulk("MSET", count, i -> List.of(stringKey(i), data.token() + data.token())));
    }

    static Path sortedSet(int members) throws IOException {
        return written("zset-" + members, data -> data.addInBulk("ZADD ranking", members, data::scoredMember));
    }

    static Path mixed() throws IOException {
        return written("mixed", data -> {
            data.addKeys("SET", "text", 1_000_000, 1, i -> List.of(data.document()));
            data.addKeys("SADD", "ids", 100_000, 20, i -> List.of("" + data.random.nextInt(1_000_000)));
            data.addCollections("small", 150_000, 12);
            data.addCollections("large", 100, 10_000);
            data.addKeys("HSET", "profile", 350_000, 10, data::field);
            for (int entry = 0; entry < 500_000; entry++) {
                data.send("XADD events:" + entry % 100 + " *", List.of("kind", data.word(), "id", data.token()));
            }
        });
    }

    static String stringKey(int index) {
        return "k:" + String.valueOf(1_000_000_000_000L + index).substring(1);
    }

    private static Path written(String name, Consumer<DataSet> content) throws IOException {
        Path file = Benchmark.SCRATCH.resolveSibling(name).resolve("dump.rdb");
        if (Files.notExists(file)) {
            try (ServerProcess server = Contender.REDIS.start(Files.createDirectories(file.getParent()));
                    RespClient client = server.connect()) {
                DataSet data = new DataSet(client);
                content.accept(data);
                data.flush();
                client.expect("BGSAVE", "+Background saving started");
                while (client.info("rdb_bgsave_in_progress").equals("1")) {
                    client.call("BLPOP nothing 0.1");
                }
            }
        }
        return file;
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

    private String document() {
        return Stream.generate(() -> "\"" + word() + "\":\"" + word() + "\"")
                .limit(20)
                .collect(Collectors.joining(",", "{", "}"));
    }

    private String word() {
        return VOCABULARY.get(random.nextInt(VOCABULARY.size()));
    }

    private String token() {
        return HexFormat.of().toHexDigits(random.nextLong());
    }
}
