package dev.thaw.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.thaw.bytes.Bytes;
import dev.thaw.testing.Reply;
import dev.thaw.testing.RespClient;
import dev.thaw.testing.ServerProcess;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each limit is run into on a server with a heap of 64 MB, which must go on answering. */
class SmallHeapIT {
    private static final String MEGABYTE = "x".repeat(1 << 20);
    private static final Map<String, String> SMALL_HEAP = Map.of("JAVA_OPTS", "-Xmx64m");

    private final Path directory;

    @AutoClose
    private final ServerProcess thaw;

    @AutoClose
    private final RespClient bystander;

    SmallHeapIT(@TempDir Path directory) {
        thaw = ServerProcess.start(ServerProcess.LAUNCHER.toString(), directory, SMALL_HEAP);
        this.directory = directory;
        bystander = thaw.connect();
    }

    @AfterEach
    void theServerStillAnswers() {
        bystander.expect("PING", "+PONG");
        assertThat(thaw.log()).doesNotContain("\tat ");
    }

    @Test
    void whatIsDeclaredTooLargeIsRefusedAtOnce() {
        assertRefused("*2\r\n$3\r\nGET\r\n$100000000\r\n", "invalid bulk length");
        assertRefused("*100000000\r\n", "invalid multibulk length");
        assertRefused("x".repeat(65_537), "too big inline request");
        bystander.call("CONFIG SET proto-max-bulk-len 1mb");
        assertRefused("*1\r\n$1048577\r\n", "invalid bulk length");
        bystander.call("CONFIG SET maxclients 1");
        assertRefused("", "max number of clients reached");
    }

    @Test
    void beforeLoginLittleIsTakenButAPipelineMayStartWithIt() {
        bystander.call("CONFIG SET requirepass secret");
        assertRefused("*11\r\n", "unauthenticated multibulk length");
        assertRefused("*1\r\n$16385\r\n", "unauthenticated bulk length");
        try (RespClient client = new RespClient(thaw.port())) {
            client.sendRaw("AUTH secret\r\n*3\r\n$3\r\nSET\r\n$1\r\nk\r\n$1048576\r\n" + MEGABYTE + "\r\n");
            client.endInput();
            assertThat(client.receiveRest()).isEqualTo("+OK\r\n+OK\r\n");
        }
    }

    @Test
    void httpGetsNoFurtherThanItsHead() {
        try (RespClient browser = new RespClient(thaw.port())) {
            browser.sendRaw("POST / HTTP/1.1\r\nHost: x\r\n\r\nSET k v\r\n");
            assertThat(browser.receiveRest()).isEmpty();
        }
        bystander.expect("EXISTS k", ":0");
    }

    @Test
    void clientsThatHoardAreCutOff() {
        String word = "$1048576\r\n" + MEGABYTE + "\r\n";
        assertThatThrownBy(() -> flood(1, "*1000\r\n", word, 200)).hasCauseInstanceOf(IOException.class);
        assertThatThrownBy(() -> flood(1, "MULTI\r\n", "*2\r\n$4\r\nECHO\r\n" + word, 200))
                .hasCauseInstanceOf(IOException.class);
        assertThatThrownBy(() -> flood(50, "*1000\r\n", word, 5)).hasCauseInstanceOf(IOException.class);
        assertThat(bystander.info("evicted_clients")).isNotEqualTo("0");
    }

    @Test
    void aSubscriberThatNeverReadsIsCutOff() {
        bystander.call("CONFIG SET client-output-buffer-limit \"pubsub 4mb 0 0\"");
        try (RespClient subscriber = new RespClient(thaw.port())) {
            subscriber.call("SUBSCRIBE news");
            assertThat(Stream.generate(() ->
                                    bystander.call("PUBLISH news " + MEGABYTE).number())
                            .limit(100))
                    .startsWith(1L)
                    .endsWith(0L);
        }
        assertThat(bystander.info("client_output_buffer_limit_disconnections")).isEqualTo("1");
    }

    @Test
    void aResultThatCannotFitIsAnError() {
        bystander.call("SADD s member");
        assertThat(bystander.call("SETRANGE k 500000000 x").text()).startsWith("OOM");
        assertThat(bystander.call("SRANDMEMBER s -200000000").text()).startsWith("OOM");
    }

    @Test
    void writesStopBeforeTheHeapIsFullWhileTheRestGoesOn() {
        Reply refusal = IntStream.range(0, 100_000)
                .mapToObj(i -> bystander.call("HSET h" + i + " f " + "v".repeat(2000)))
                .filter(reply -> reply.type() == '-')
                .findFirst()
                .orElseThrow();
        assertThat(refusal.text()).contains("OOM", "heap is nearly full");
        bystander.expect("HSTRLEN h1 f", ":2000");
        bystander.expect("SAVE", "+OK");
        bystander.expect("FLUSHALL", "+OK");
        bystander.expect("SET k v", "+OK");
    }

    @Test
    void aRequestThatCannotBeHeldIsPassedOverWithAnError() {
        IntStream.range(0, 20_000).forEach(i -> bystander.call("SET k" + i + " " + "v".repeat(2000)));

        bystander.send(List.of(Bytes.of("ECHO"), Bytes.of(MEGABYTE.repeat(15))));

        assertThat(bystander.receive().text()).startsWith("OOM");
    }

    @Test
    void dataThatWasLoadedIsFreedByAFlush() {
        bystander.call("CONFIG SET save \"\"");
        IntStream.range(0, 14_000).forEach(i -> bystander.expect("SET k" + i + " " + "v".repeat(2000), "+OK"));
        bystander.expect("SAVE", "+OK");

        try (ServerProcess restarted =
                        ServerProcess.start(ServerProcess.LAUNCHER.toString(), directory, SMALL_HEAP, "--save", "");
                RespClient client = restarted.connect()) {
            client.expect("DBSIZE", ":14000");
            client.expect("FLUSHALL", "+OK");
            IntStream.range(0, 14_000).forEach(i -> client.expect("SET k" + i + " " + "w".repeat(2000), "+OK"));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "BF.RESERVE k 0.001 18000000, BF.ADD k last, BF.EXISTS k last, :1",
        "CF.RESERVE k 30000000, CF.ADD k last, CF.COUNT k last, :1",
        "CMS.INITBYDIM k 2000000 4, CMS.INCRBY k last 7, CMS.QUERY k last, [:7]"
    })
    void aSketchOfHalfTheHeapIsSaved(String creation, String write, String read, String expected) {
        bystander.expect(creation, "+OK");
        bystander.call(write);

        assertThat(replyFromSave(read)).hasToString(expected);
    }

    @Test
    void aJsonDocumentThatWouldNotFitBesideItsTextIsSaved() {
        bystander.expect("JSON.SET k . []", "+OK");
        IntStream.rangeClosed(1, 16)
                .forEach(count -> bystander.expect("JSON.ARRAPPEND k . '\"" + MEGABYTE + "\"'", ":" + count));

        assertThat(replyFromSave("JSON.STRLEN k [15]").number()).isEqualTo(MEGABYTE.length());
    }

    /** Saves, and asks a server with an ample heap that has loaded the file. */
    private Reply replyFromSave(String command) {
        bystander.call("CONFIG SET save \"\"");
        bystander.expect("SAVE", "+OK");
        try (ServerProcess restarted =
                        ServerProcess.start(ServerProcess.LAUNCHER.toString(), directory, Map.of(), "--save", "");
                RespClient client = restarted.connect()) {
            return client.call(command);
        }
    }

    private void assertRefused(String input, String reason) {
        try (RespClient client = new RespClient(thaw.port())) {
            client.sendRaw(input);
            assertThat(client.receive().text()).endsWith(reason);
        }
    }

    private void flood(int clients, String opening, String piece, int pieces) {
        List<RespClient> hoarders = Stream.generate(() -> new RespClient(thaw.port()))
                .limit(clients)
                .toList();
        try {
            hoarders.forEach(client -> client.sendRaw(opening));
            IntStream.range(0, pieces).forEach(i -> hoarders.forEach(client -> client.sendRaw(piece)));
        } finally {
            hoarders.forEach(RespClient::close);
        }
    }
}
