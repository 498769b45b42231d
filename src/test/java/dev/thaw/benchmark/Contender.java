package dev.thaw.benchmark;

import dev.thaw.testing.ServerProcess;
import java.nio.file.Path;

/** The two servers, each started as a user would start it. */
enum Contender {
    THAW,
    REDIS;

    ServerProcess start(Path directory) {
        return this == THAW ? ServerProcess.thaw(directory, "--save", "") : ServerProcess.redis(directory);
    }
}
