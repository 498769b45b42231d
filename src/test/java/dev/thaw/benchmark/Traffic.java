package dev.thaw.benchmark;

import dev.thaw.testing.ServerProcess;
import java.time.Duration;

/** A workload from so many clients, each with so many requests in flight. */
record Traffic(Workload workload, int clients, int pipeline) {
    /** How long a server is measured before the next has its turn. */
    static final Duration TURN = Duration.ofMillis(800);

    /** A JVM is given time to compile. */
    void warmUp(Contender contender, ServerProcess server, Requests requests) {
        run(server, requests, contender.kind() == Contender.Kind.THAW ? Duration.ofSeconds(3) : Duration.ofMillis(500));
    }

    LoadGenerator.Run run(ServerProcess server, Requests requests, Duration duration) {
        try (LoadGenerator generator = new LoadGenerator(server.port(), clients, requests)) {
            return generator.run(pipeline, duration);
        }
    }

    @Override
    public String toString() {
        return workload + (clients == 1 ? ", 1 client" : "") + (pipeline == 1 ? "" : ", pipeline " + pipeline);
    }
}
