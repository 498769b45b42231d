package dev.thaw.testing;

import dev.thaw.config.Directives;
import dev.thaw.config.Flags;
import dev.thaw.config.Settings;
import dev.thaw.platform.Time;
import dev.thaw.server.Server;
import dev.thaw.server.actor.ServerException;
import dev.thaw.snapshot.Progress;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Thaw inside the test's JVM, on a free loopback port. */
public final class TestServers {

    private TestServers() {}

    public static Settings settings(String... flags) {
        Settings settings = new Settings()
                .set(Directives.PORT, "0")
                .set(Directives.BIND, "127.0.0.1")
                .set(Directives.DBFILENAME, "no-such-snapshot.rdb");
        Unchecked.run(() -> new Flags(List.of(flags)).applyTo(settings));
        return settings;
    }

    /** Returns once the server has loaded. */
    public static Server start(Time time, String... flags) throws ServerException {
        Server server = Server.start(settings(flags), time, Progress.SILENT);
        try {
            server.awaitLoaded();
            return server;
        } catch (ServerException failure) {
            server.close();
            throw failure;
        }
    }

    public static Server serving(Path snapshot, String... flags) throws ServerException {
        return start(
                new ManualClock().time(),
                Stream.concat(Stream.of("--dbfilename", snapshot.toString()), Stream.of(flags))
                        .toArray(String[]::new));
    }
}
