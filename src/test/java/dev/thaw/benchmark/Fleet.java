package dev.thaw.benchmark;

import dev.thaw.testing.ServerProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/** One running server of each contender, which take turns at the same work. */
final class Fleet implements AutoCloseable {
    private final Map<Contender, ServerProcess> servers = new LinkedHashMap<>();

    /** Each gets a directory of its own, with the snapshot if there is one. */
    Fleet(List<Contender> contenders, Optional<Path> snapshot, String... flags) throws IOException {
        for (Contender contender : contenders) {
            Path directory = Files.createTempDirectory(Benchmark.SCRATCH, "server");
            if (snapshot.isPresent()) {
                Files.createLink(directory.resolve("dump.rdb"), snapshot.get());
            }
            ServerProcess server = contender.start(directory, flags);
            servers.put(contender, server);
            server.awaitPong();
        }
    }

    void forEach(BiConsumer<Contender, ServerProcess> work) {
        servers.forEach(work);
    }

    void inRounds(BiConsumer<Contender, ServerProcess> work) {
        IntStream.range(0, Benchmark.ROUNDS).forEach(round -> forEach(work));
    }

    @Override
    public void close() {
        servers.values().forEach(ServerProcess::close);
    }
}
