package dev.thaw.family.admin.server;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.Flag.ADMIN;
import static dev.thaw.command.Flag.LOADING;
import static dev.thaw.command.Flag.NOSCRIPT;
import static dev.thaw.command.Flag.STALE;
import static dev.thaw.engine.ServerCall.onServer;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Arguments;
import dev.thaw.command.CommandBuilder;
import dev.thaw.command.CommandException;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.engine.ServerCall;
import dev.thaw.resp.ReplyWriter;
import dev.thaw.stats.CommandStatistics;
import dev.thaw.stats.LatencyMonitor;
import dev.thaw.stats.SlowLog;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;

/** SLOWLOG and LATENCY. */
public final class LatencyCommands {
    public static final Family FAMILY = Family.of(
            Group.SERVER,
            command("SLOWLOG")
                    .summary("Shows the commands that took long.")
                    .subcommands(
                            admin("GET", "[count]", -2)
                                    .summary("Lists the latest slow commands; -1 lists all.")
                                    .handler(onServer(LatencyCommands::slowCommands)),
                            admin("LEN", "", 2)
                                    .summary("Counts the slow commands.")
                                    .handler(onServer(call -> call.reply()
                                            .integer(call.server()
                                                    .statistics()
                                                    .slowLog()
                                                    .size()))),
                            admin("RESET", "", 2)
                                    .summary("Forgets the slow commands.")
                                    .handler(onServer(call -> {
                                        call.server().statistics().slowLog().clear();
                                        call.reply().ok();
                                    }))),
            command("LATENCY")
                    .summary("Shows delays.")
                    .subcommands(
                            latency("LATEST", "", 2)
                                    .summary("Gives the latest and the worst delay of each kind.")
                                    .handler(onServer(LatencyCommands::latest)),
                            latency("HISTORY", "event", 3)
                                    .summary("Lists the delays of one kind.")
                                    .handler(onServer(LatencyCommands::history)),
                            latency("GRAPH", "event", 3)
                                    .summary("Draws the delays of one kind.")
                                    .handler(onServer(LatencyCommands::graph)),
                            latency("DOCTOR", "", 2)
                                    .summary("Sums up the delays in words.")
                                    .handler(onServer(LatencyCommands::doctor)),
                            latency("RESET", "[event [event ...]]", -2)
                                    .summary("Forgets the delays of some kinds, or of all.")
                                    .handler(onServer(LatencyCommands::reset)),
                            latency("HISTOGRAM", "[command [command ...]]", -2)
                                    .summary("Gives the spread of commands' running times.")
                                    .handler(onServer(LatencyCommands::histogram))));

    private static final int DEFAULT_COUNT = 10;
    private static final int GRAPH_WIDTH = 50;

    private LatencyCommands() {}

    private static CommandBuilder admin(String name, String syntax, int arity) {
        return command(name, syntax).arity(arity).flags(ADMIN, LOADING, STALE);
    }

    private static CommandBuilder latency(String name, String syntax, int arity) {
        return admin(name, syntax, arity).flags(NOSCRIPT);
    }

    private static void slowCommands(ServerCall call) {
        Arguments args = call.args();
        if (args.remaining() > 1) {
            throw args.badSubcommandSyntax();
        }
        long count = args.hasNext()
                ? args.nextLong(-1, Long.MAX_VALUE, "count should be greater than or equal to -1")
                : DEFAULT_COUNT;
        List<SlowLog.Item> items = call.server().statistics().slowLog().newest(count < 0 ? Long.MAX_VALUE : count);
        ReplyWriter reply = call.reply().array(items.size());
        for (SlowLog.Item item : items) {
            reply.array(6).integer(item.id()).integer(item.unixSeconds()).integer(item.micros());
            reply.bulks(item.words()).bulk(item.address()).bulk(item.clientName());
        }
    }

    private static void latest(ServerCall call) {
        ReplyWriter reply = call.reply().array(events(call).size());
        events(call)
                .forEach((event, backlog) -> reply.array(4)
                        .bulk(event)
                        .integer(backlog.latest().unixSeconds())
                        .integer(backlog.latest().millis())
                        .integer(backlog.worstMillis()));
    }

    private static void history(ServerCall call) {
        LatencyMonitor.History backlog = events(call).get(call.args().next().latin1());
        List<LatencyMonitor.Sample> samples = backlog == null ? List.of() : backlog.samples();
        call.reply().array(samples.size());
        samples.forEach(
                sample -> call.reply().array(2).integer(sample.unixSeconds()).integer(sample.millis()));
    }

    private static void graph(ServerCall call) {
        String event = call.args().next().latin1();
        LatencyMonitor.History backlog = events(call).get(event);
        if (backlog == null) {
            throw CommandException.of("No samples available for event '" + event + "'");
        }
        StringBuilder text = new StringBuilder(summary(event, backlog));
        for (LatencyMonitor.Sample sample : backlog.samples()) {
            String bar = "#".repeat((int) (GRAPH_WIDTH * sample.millis() / backlog.worstMillis()));
            text.append(Instant.ofEpochSecond(sample.unixSeconds()) + " " + bar + " " + sample.millis() + " ms\n");
        }
        call.reply().verbatim(Bytes.of(text.toString()));
    }

    private static void doctor(ServerCall call) {
        StringBuilder text = new StringBuilder();
        events(call).forEach((event, backlog) -> text.append(summary(event, backlog)));
        if (text.isEmpty()) {
            text.append(
                    call.server().statistics().latency().isOn()
                            ? "No delay has reached latency-monitor-threshold.\n"
                            : "Delays are not being recorded; set latency-monitor-threshold to some milliseconds.\n");
        }
        call.reply().verbatim(Bytes.of(text.toString()));
    }

    private static String summary(String event, LatencyMonitor.History backlog) {
        return event + ": delayed in " + backlog.samples().size() + " of the recorded seconds, at worst by "
                + backlog.worstMillis() + " ms.\n";
    }

    private static void reset(ServerCall call) {
        Set<String> events = events(call).keySet();
        List<String> named = call.args().hasNext()
                ? call.args().rest().stream().map(Bytes::latin1).toList()
                : List.copyOf(events);
        call.reply().integer(named.stream().filter(events::remove).count());
    }

    private static void histogram(ServerCall call) {
        List<Bytes> named = call.args().rest();
        SortedMap<String, CommandStatistics> commands =
                call.server().statistics().commands();
        commands.values().removeIf(statistics -> statistics.calls() == 0);
        commands.keySet()
                .removeIf(name -> !named.isEmpty()
                        && named.stream().noneMatch(word -> word.is(name) || word.is(name.split("\\|", -1)[0])));
        ReplyWriter reply = call.reply().map(commands.size());
        commands.forEach((name, statistics) -> {
            Map<Long, Long> counts = statistics.cumulativeCalls();
            reply.bulk(name)
                    .map(2)
                    .bulk("calls")
                    .integer(statistics.calls())
                    .bulk("histogram_usec")
                    .map(counts.size());
            counts.forEach((micros, count) -> reply.integer(micros).integer(count));
        });
    }

    private static Map<String, LatencyMonitor.History> events(ServerCall call) {
        return call.server().statistics().latency().events();
    }
}
