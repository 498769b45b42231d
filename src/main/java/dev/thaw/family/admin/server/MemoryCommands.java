package dev.thaw.family.admin.server;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.CommandException.checkSyntax;
import static dev.thaw.command.Flag.READONLY;
import static dev.thaw.command.KeyUse.INSPECT;
import static dev.thaw.engine.ServerCall.onServer;

import dev.thaw.bytes.Bytes;
import dev.thaw.client.Client;
import dev.thaw.command.Arguments;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.config.Directives;
import dev.thaw.engine.ServerCall;
import dev.thaw.engine.ServerState;
import dev.thaw.keyspace.Database;
import dev.thaw.memory.Heap;
import dev.thaw.resp.ReplyWriter;
import java.util.ArrayList;
import java.util.List;

/** MEMORY. */
public final class MemoryCommands {
    public static final Family FAMILY = Family.of(
            Group.SERVER,
            command("MEMORY")
                    .summary("Describes the use of memory.")
                    .subcommands(
                            command("STATS")
                                    .arity(2)
                                    .summary("Gives the server's use of memory, figure by figure.")
                                    .handler(onServer(MemoryCommands::stats)),
                            command("DOCTOR")
                                    .arity(2)
                                    .summary("Says what is wrong with the use of memory, if anything.")
                                    .handler(onServer(MemoryCommands::doctor)),
                            command("PURGE")
                                    .arity(2)
                                    .summary("Merges sparse pages of keys, so that the collector can free them.")
                                    .handler(onServer(MemoryCommands::purge)),
                            command("MALLOC-STATS")
                                    .arity(2)
                                    .summary("Describes the JVM's heap.")
                                    .handler(onServer(MemoryCommands::heap)),
                            command("USAGE", "key [SAMPLES count]")
                                    .arity(-3)
                                    .flags(READONLY)
                                    .keys(INSPECT.at(2))
                                    .summary("Estimates the bytes that a key and its value take.")
                                    .handler(MemoryCommands::usage)));

    private MemoryCommands() {}

    // The count of samples is only checked, since sizes are kept up to date.
    private static void usage(Database db, Arguments args, ReplyWriter reply) {
        Bytes key = args.next();
        while (args.accept("SAMPLES")) {
            checkSyntax(args.nextLong() >= 0);
        }
        args.expectEnd();
        db.memoryUsageOf(key).ifPresentOrElse(reply::integer, reply::nil);
    }

    /** Under Redis's names where Thaw has such a figure, as clients and dashboards look for those. */
    private static void stats(ServerCall call) {
        ServerState server = call.server();
        long used = server.usedMemory();
        long peak = server.statistics().peakMemory(used);
        long dataset = server.keyspace().memoryUsage();
        long fragmentation = server.keyspace().fragmentation();
        List<Database> inUse = server.keyspace().databases().stream()
                .filter(db -> db.size() > 0)
                .toList();
        long keys = inUse.stream().mapToLong(Database::size).sum();
        ReplyWriter reply = call.reply().map(16L + inUse.size());
        reply.bulk("peak.allocated").integer(peak);
        reply.bulk("total.allocated").integer(used);
        reply.bulk("startup.allocated").integer(used - dataset);
        reply.bulk("clients.slaves").integer(outputOfReplicas(server));
        reply.bulk("clients.normal").integer(buffersOfClients(server));
        reply.bulk("lua.caches").integer(server.scripts().memoryUsage());
        for (Database db : inUse) {
            reply.bulk("db." + db.index()).map(2);
            reply.bulk("overhead.hashtable.main").integer(db.indexBytes());
            reply.bulk("overhead.hashtable.expires").integer(db.deadlineBytes());
        }
        reply.bulk("overhead.total").integer(used - dataset);
        reply.bulk("keys.count").integer(keys);
        reply.bulk("keys.bytes-per-key").integer(keys == 0 ? 0 : dataset / keys);
        reply.bulk("dataset.bytes").integer(dataset);
        reply.bulk("dataset.percentage").decimal(100.0 * dataset / used);
        reply.bulk("peak.percentage").decimal(100.0 * used / peak);
        reply.bulk("fragmentation").decimal((double) (used + fragmentation) / used);
        reply.bulk("fragmentation.bytes").integer(fragmentation);
        reply.bulk("heap.used").integer(server.heap().used());
        reply.bulk("heap.max").integer(server.heap().capacity());
    }

    private static void doctor(ServerCall call) {
        ServerState server = call.server();
        long capacity = server.heap().capacity();
        List<String> findings = new ArrayList<>();
        if (server.usedMemory() > capacity / 5 * 3) {
            findings.add(
                    "The data takes over 60% of the heap, and cannot pass 75%. Delete keys, or raise -Xmx in JAVA_OPTS.");
        }
        if (call.setting(Directives.MAXMEMORY) > capacity / 4 * 3) {
            findings.add(
                    "The heap will be full before maxmemory is reached. Lower maxmemory, or raise -Xmx in JAVA_OPTS.");
        }
        if (server.keyspace().fragmentation() > capacity / 20) {
            findings.add("Sparse pages of keys take over 5% of the heap. MEMORY PURGE merges them.");
        }
        if (buffersOfClients(server) + outputOfReplicas(server) > capacity / 10) {
            findings.add(
                    "The buffers of clients and replicas take over 10% of the heap. CLIENT LIST shows whose, under tot-mem.");
        }
        call.reply()
                .verbatim(Bytes.of(
                        findings.isEmpty()
                                ? "Nothing is wrong with the use of memory.\n"
                                : String.join("\n", findings) + "\n"));
    }

    private static void purge(ServerCall call) {
        call.server().keyspace().defragment(() -> true);
        call.reply().ok();
    }

    private static void heap(ServerCall call) {
        Heap heap = call.server().heap();
        call.reply()
                .verbatim(Bytes.of("Thaw allocates from the JVM's heap"
                        + (heap.isShared() ? ", which it shares with an application" : "")
                        + ".\nused, garbage included: " + heap.used() + "\nmax: " + heap.capacity() + "\n"));
    }

    private static long buffersOfClients(ServerState server) {
        return server.clients().all().stream().mapToLong(Client::bufferedBytes).sum();
    }

    private static long outputOfReplicas(ServerState server) {
        return server.clients().all().stream()
                .filter(client -> client.is(Client.Flag.REPLICA))
                .mapToLong(Client::outputBytes)
                .sum();
    }
}
