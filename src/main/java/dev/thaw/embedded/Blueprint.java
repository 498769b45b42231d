package dev.thaw.embedded;

import static java.util.Objects.requireNonNull;

import dev.thaw.config.Directives;
import dev.thaw.config.NetworkDirectives;
import dev.thaw.config.ReplicationDirectives;
import dev.thaw.config.Settings;
import dev.thaw.config.SettingsException;
import dev.thaw.persistence.StartupFiles;
import dev.thaw.platform.Disk;
import dev.thaw.platform.Time;
import dev.thaw.server.Embedding;
import dev.thaw.server.Server;
import dev.thaw.server.actor.ServerException;
import dev.thaw.server.cluster.Neighbourhood;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Clock;
import java.util.List;
import java.util.stream.Stream;

/** All that it takes to start an embedded server, or several alike. */
public record Blueprint(List<Change> changes, Clock clock, Embedding embedding) {
    /** A change to the default settings. */
    public interface Change {
        void applyTo(Settings settings) throws SettingsException;
    }

    public Blueprint {
        changes = List.copyOf(changes);
    }

    public Blueprint with(String setting, Object value) {
        return with(settings -> settings.give(setting, value.toString(), setting));
    }

    /** Returns once the server has loaded. */
    public EmbeddedServer start() throws ServerException {
        return start(true);
    }

    EmbeddedServer start(boolean awaitsLoad) throws ServerException {
        Settings settings = settings();
        Access access = Access.of(settings);
        Time time = new Time(clock, System::nanoTime);
        Server server = awaitsLoad ? Server.embed(settings, time, embedding) : Server.launch(settings, time, embedding);
        return new EmbeddedServer(server, new LocalCalls(server), access);
    }

    /** One of several servers that follow each other. Any files of its own go in a directory under its name. */
    Blueprint forMember(String name) throws ServerException {
        Settings common = settings();
        if (common.get(Directives.PORT) != 0
                || common.get(NetworkDirectives.TLS_PORT) > 0
                || common.get(NetworkDirectives.METRICS_PORT) != 0) {
            throw new ServerException(
                    "Several servers cannot share one port; leave the ports out, and each takes a free one.");
        }
        Blueprint member = this;
        Access access = Access.of(common);
        if (access.usesTls()) {
            member = member.with("tls-replication", "yes");
            if (common.file(NetworkDirectives.TLS_CA_CERT_FILE).isEmpty()) {
                member = member.with("tls-ca-cert-file", common.get(NetworkDirectives.TLS_CERT_FILE));
            }
        }
        if (access.login().isPresent() && !common.wasGiven(ReplicationDirectives.MASTERAUTH)) {
            member = member.with("masteruser", access.login().get().user())
                    .with("masterauth", access.login().get().password());
        }
        if (StartupFiles.isAskedFor(common)) {
            try {
                member = member.with(
                        "dir", Files.createDirectories(common.directory().resolve(name)));
            } catch (IOException cause) {
                throw new ServerException("Cannot make a directory for each server: " + Disk.explain(cause) + ".");
            }
        }
        return member;
    }

    Blueprint in(Neighbourhood cluster) {
        return new Blueprint(changes, clock, embedding.in(cluster));
    }

    Blueprint with(Change change) {
        return new Blueprint(Stream.concat(changes.stream(), Stream.of(change)).toList(), clock, embedding);
    }

    Settings settings() throws ServerException {
        try {
            Settings settings = new Settings().set(Directives.PORT, "0").set(Directives.BIND, "127.0.0.1");
            for (Change change : changes) {
                change.applyTo(settings);
            }
            return settings;
        } catch (SettingsException wrong) {
            throw new ServerException(requireNonNull(wrong.getMessage()));
        }
    }
}
