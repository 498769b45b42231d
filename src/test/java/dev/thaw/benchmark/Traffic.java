package dev.thaw.benchmark;

import dev.thaw.testing.ServerProcess;
import java.time.Duration;

/** A workload from so many clients, each with so many requests in flight. */
record Traffic(Workload workload, int clients, int pipeline) {
    /** How long a server is measured before the next has its turn. A shared machine's speed drifts within a second. */
    static final Duration TURN = Duration.ofMillis(200);

    static final int ROUNDS = 25;

    private static final int WARMING_TURNS = 50;
    private static final int WARMING_TURNS_OF_PEER = 4;

    /** A JVM is given time to compile. New connections come with each turn, as they do while it is measured. */
    void warmUp(Contender contender, ServerProcess server, Requests requests) {
        for (int turn = 0;
                turn < (contender.kind() == Contender.Kind.THAW ? WARMING_TURNS : WARMING_TURNS_OF_PEER);
                turn++) {
            run(server, requests, TURN);
        }
    }

    LoadGenerator.Run run(ServerProcess server, Requests requests, Duration duration) {
        try (LoadGenerator generator = new LoadGenerator(server.port(), clients, requests)) {
            generator.send(1, clients); // The time to accept a connection is no request's.
            return generator.run(pipeline, duration);
        }
    }

    @Override
    public String toString() {
        return workload + (clients == 1 ? ", 1 client" : "") + (pipeline == 1 ? "" : ", pipeline " + pipeline);
    }
}
