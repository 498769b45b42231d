package dev.thaw.family.admin.server;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.thaw.client.Client;
import dev.thaw.config.Directives;
import dev.thaw.engine.ServerState;
import dev.thaw.platform.Version;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What INFO says about the process. */
final class ProcessInfo {
    private ProcessInfo() {}

    static void server(ServerState server, InfoSection.Fields fields) {
        fields.put("redis_version", server.settings().get(Directives.REDIS_VERSION))
                .put("server_name", "thaw")
                .put("thaw_version", Version.ofThaw())
                .put("redis_mode", server.cluster().isPresent() ? "cluster" : "standalone")
                .put(
                        "os",
                        System.getProperty("os.name") + " " + System.getProperty("os.version") + " "
                                + System.getProperty("os.arch"))
                .put("arch_bits", System.getProperty("sun.arch.data.model", "64"))
                .put("java_version", Runtime.version())
                .put("process_id", ProcessHandle.current().pid())
                .put("run_id", server.runId())
                .put("tcp_port", server.settings().get(Directives.PORT))
                .put("server_time_usec", server.keyspace().now() * 1000)
                .put(
                        "config_file",
                        server.settings()
                                .redisConf()
                                .map(file -> file.toString()
                                        .replace(File.separatorChar, '/')
                                        .replaceAll("[\\\\\\p{Cntrl}]", "?"))
                                .orElse(""))
                .put("uptime_in_seconds", server.uptime().toSeconds())
                .put("uptime_in_days", server.uptime().toDays());
    }

    static void memory(ServerState server, InfoSection.Fields fields) {
        bytes(fields, "used_memory", server.usedMemory());
        bytes(fields, "used_memory_peak", server.statistics().peakMemory(server.usedMemory()));
        linuxFigure("status", "VmRSS:\\s*(\\d+)")
                .ifPresent(kilobytes -> bytes(fields, "used_memory_rss", kilobytes * 1024));
        bytes(fields, "used_heap", server.heap().used());
        bytes(fields, "max_heap", server.heap().capacity());
        bytes(fields, "maxmemory", server.settings().get(Directives.MAXMEMORY));
        fields.put("maxmemory_policy", server.settings().text(Directives.MAXMEMORY_POLICY))
                .put(
                        "mem_clients_normal",
                        server.clients().all().stream()
                                .mapToLong(Client::bufferedBytes)
                                .sum())
                .put("mem_fragmentation_bytes", server.keyspace().fragmentation())
                .put("mem_not_counted_for_evict", 0)
                .put("mem_allocator", "jvm")
                .put("lazyfree_pending_objects", 0);
        fields.put("number_of_cached_scripts", server.scripts().cache().size())
                .put("number_of_libraries", server.scripts().libraries().all().size())
                .put("number_of_functions", server.scripts().libraries().functionCount())
                .put("used_memory_lua", 0); // Lua has no heap apart.
    }

    // The 14th and 15th fields, in hundredths of a second. The second is a name in brackets that may hold anything.
    static void cpu(ServerState server, InfoSection.Fields fields) {
        linuxFigure("stat", ".*\\) (?:\\S+ ){12}(\\d+)")
                .ifPresent(ticks -> fields.format("used_cpu_sys", "%.6f", ticks / 100.0));
        linuxFigure("stat", ".*\\) (?:\\S+ ){11}(\\d+)")
                .ifPresent(ticks -> fields.format("used_cpu_user", "%.6f", ticks / 100.0));
    }

    /** A number that Linux gives about this process. Other systems go without. */
    private static Optional<Long> linuxFigure(String file, String pattern) {
        try {
            Matcher figure =
                    Pattern.compile(pattern).matcher(Files.readString(Path.of("/proc/self", file), ISO_8859_1));
            return figure.results().findFirst().map(found -> Long.valueOf(found.group(1)));
        } catch (IOException notLinux) {
            return Optional.empty();
        }
    }

    private static void bytes(InfoSection.Fields fields, String name, long bytes) {
        int unit = bytes < 1024 ? 0 : (63 - Long.numberOfLeadingZeros(bytes)) / 10;
        fields.put(name, bytes)
                .format(
                        name + "_human",
                        unit == 0 ? "%.0f%c" : "%.2f%c",
                        bytes / Math.pow(1024, unit),
                        "BKMGTPE".charAt(unit));
    }
}
