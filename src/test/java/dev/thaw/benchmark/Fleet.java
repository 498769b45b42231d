package dev.thaw.benchmark;

import dev.thaw.testing.ServerProcess;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;

/** One running server of each contender, which take turns at the same work. */
final class Fleet implements AutoCloseable {
    private final Map<Contender, ServerProcess> servers = new LinkedHashMap<>();

    Fleet(List<Contender> contenders, Function<Contender, ServerProcess> start) {
        try {
            for (Contender contender : contenders) {
                ServerProcess server = start.apply(contender);
                servers.put(contender, server);
                FirstReply.await(server, "any");
                if (contender.kind() != Contender.Kind.IDLE) {
                    server.connect().close(); // Fails if another program took the port.
                }
            }
        } catch (RuntimeException | AssertionError failure) {
            close();
            throw failure;
        }
    }

    static Fleet empty(List<Contender> contenders, String... flags) {
        return new Fleet(contenders, contender -> contender.start(Optional.empty(), flags));
    }

    static Fleet loaded(List<Contender> contenders, DataSet data) {
        return new Fleet(contenders, contender -> contender.start(Optional.of(data.file())));
    }

    static Fleet inPlace(List<Contender> thaws, DataSet data) {
        return new Fleet(thaws, thaw -> thaw.openInPlace(data.file()));
    }

    ServerProcess serverOf(Contender contender) {
        return servers.get(contender);
    }

    void forEach(BiConsumer<Contender, ServerProcess> work) {
        servers.forEach(work);
    }

    @Override
    public void close() {
        servers.values().forEach(ServerProcess::close);
    }
}
