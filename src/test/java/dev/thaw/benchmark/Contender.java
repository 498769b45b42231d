package dev.thaw.benchmark;

import dev.thaw.testing.ServerProcess;
import java.nio.file.Path;
import java.util.stream.Stream;

/** The two servers, each started as a user would start it. */
enum Contender {
    THAW,
    REDIS;

    ServerProcess start(Path directory, String... flags) {
        String[] unsaved =
                Stream.concat(Stream.of("--save", ""), Stream.of(flags)).toArray(String[]::new);
        return this == THAW ? ServerProcess.thaw(directory, unsaved) : ServerProcess.redis(directory, flags);
    }
}
