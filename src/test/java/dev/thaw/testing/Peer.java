package dev.thaw.testing;

import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;

/** A release of a real server that tests compare with. {@code .ci/run} installs each under {@code $THAW_PEERS}. */
public enum Peer {
    REDIS_74("redis", "7.4"),
    REDIS_88("redis", "8.8"),
    VALKEY_91("valkey", "9.1");

    private final String product;
    private final String version;

    Peer(String product, String version) {
        this.product = product;
        this.version = version;
    }

    /** The path of one of its programs, such as {@code server} or {@code check-aof}. Without it the test is skipped. */
    public String program(String name) {
        return Prerequisites.peerProgram(Path.of(toString(), "bin", product + "-" + name));
    }

    /** With no save points, unless the flags give some. */
    public ServerProcess start(Path directory, String... flags) {
        String[] all = Stream.concat(Stream.of("--save", ""), Stream.of(flags)).toArray(String[]::new);
        return ServerProcess.start(program("server"), directory, Map.of(), all);
    }

    /** As {@code redis-8.8}, which is also its folder and its name as a target of {@code convert}. */
    @Override
    public String toString() {
        return product + "-" + version;
    }
}
