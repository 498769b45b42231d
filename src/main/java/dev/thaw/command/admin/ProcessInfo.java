package dev.thaw.command.admin;

import dev.thaw.command.ServerState;
import dev.thaw.config.Directives;

/** What INFO says about the process. */
final class ProcessInfo {
    private ProcessInfo() {}

    static void server(ServerState server, InfoSection.Fields fields) {
        fields.put("redis_version", ServerState.REDIS_VERSION)
                .put("server_name", "thaw")
                .put("thaw_version", ServerState.version())
                .put("redis_mode", "standalone")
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
                .put("uptime_in_seconds", server.uptime().toSeconds())
                .put("uptime_in_days", server.uptime().toDays());
    }

    static void memory(ServerState server, InfoSection.Fields fields) {
        Runtime heap = Runtime.getRuntime();
        bytes(fields, "used_memory", heap.totalMemory() - heap.freeMemory());
        bytes(fields, "max_heap", heap.maxMemory());
        fields.put("number_of_cached_scripts", server.scripts().scriptCount())
                .put("number_of_libraries", server.scripts().libraryCount());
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
