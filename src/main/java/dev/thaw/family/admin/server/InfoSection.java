package dev.thaw.family.admin.server;

import dev.thaw.bytes.Bytes;
import dev.thaw.engine.ServerState;
import java.util.List;
import java.util.Locale;
import java.util.function.BiConsumer;

/** One section of INFO. */
record InfoSection(String title, boolean byDefault, BiConsumer<ServerState, Fields> content) {
    static final List<InfoSection> ALL = List.of(
            new InfoSection("Server", true, ProcessInfo::server),
            new InfoSection("Clients", true, ActivityInfo::clients),
            new InfoSection("Memory", true, ProcessInfo::memory),
            new InfoSection("Persistence", true, DataInfo::persistence),
            new InfoSection("Stats", true, ActivityInfo::stats),
            new InfoSection(
                    "Replication",
                    true,
                    (server, fields) -> server.replication().describe(fields::put)),
            new InfoSection("CPU", true, ProcessInfo::cpu),
            new InfoSection("Modules", true, ModuleCommands::describe),
            new InfoSection("Commandstats", false, ActivityInfo::commands),
            new InfoSection("Errorstats", true, ActivityInfo::errors),
            new InfoSection("Latencystats", false, ActivityInfo::latencies),
            new InfoSection(
                    "Cluster",
                    true,
                    (server, fields) ->
                            fields.put("cluster_enabled", server.cluster().isPresent() ? 1 : 0)),
            new InfoSection("Keyspace", true, DataInfo::keyspace));

    /** Takes the lines of a section. */
    static final class Fields {
        private final StringBuilder text = new StringBuilder();

        Fields put(String name, Object value) {
            text.append(name).append(':').append(value).append("\r\n");
            return this;
        }

        Fields format(String name, String format, Object... values) {
            return put(name, String.format(Locale.ROOT, format, values));
        }
    }

    boolean isNamedBy(Bytes word) {
        return word.is(title) || word.is("all") || word.is("everything") || (byDefault && word.is("default"));
    }

    String render(ServerState server) {
        Fields fields = new Fields();
        content.accept(server, fields);
        return "# " + title + "\r\n" + fields.text;
    }
}
