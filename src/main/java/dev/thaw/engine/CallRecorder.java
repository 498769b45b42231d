package dev.thaw.engine;

import dev.thaw.client.Client;
import dev.thaw.client.ClientLabels;
import dev.thaw.client.events.Monitors;
import dev.thaw.command.Command;
import dev.thaw.command.Flag;
import dev.thaw.command.Group;
import dev.thaw.propagation.Effects;
import dev.thaw.stats.Counter;
import dev.thaw.stats.Statistics;
import java.util.function.BooleanSupplier;

/** Keeps the records that a command leaves: its effects, its figures, the slow log, monitors and clients' reads. */
final class CallRecorder {

    private final ServerState server;
    private final CommandClock clock;

    CallRecorder(ServerState server, CommandClock clock) {
        this.clock = clock;
        this.server = server;
    }

    /**
     * Takes a step of a command, which returns whether the command is over. This throws only what the step or its
     * propagation does: a command that has taken effect does not fail over its bookkeeping.
     */
    boolean record(ServerCall call, BooleanSupplier step) {
        Command command = call.command();
        Effects effects = server.events().effects();
        long changes = server.keyspace().changes();
        long stated = effects.rewrittenCount();
        long start = call.nested() ? clock.read() : clock.latest();
        call.client().noteCommand(command.name(), start);
        boolean over;
        try {
            over = step.getAsBoolean();
            if (server.keyspace().changes() != changes
                    && effects.rewrittenCount() == stated
                    && command.has(Flag.WRITE)) {
                effects.add(call.db().index(), call.args().words());
            }
            server.keyspace().openKeys().close();
            noteReads(call);
        } catch (RuntimeException | Error failure) {
            server.recovery()
                    .afterFailedCommand(command, failure, server.keyspace().changes() != changes);
            countCall(call, start, false);
            throw failure;
        }
        if (over) {
            countCall(call, start, true);
        }
        return over;
    }

    void showToMonitors(ServerCall call) {
        if (!call.command().has(Flag.ADMIN) && !call.command().has(Flag.SKIP_MONITOR)) {
            show(call);
        }
    }

    /**
     * Shows a command to monitors whatever its flags say. A script is shown this way as it starts, ahead of its
     * commands.
     */
    void show(ServerCall call) {
        Monitors monitors = server.events().monitors();
        try {
            if (!monitors.isEmpty()) {
                String source = call.client().isFake()
                        ? "lua"
                        : call.client().connection().remoteText();
                monitors.show(
                        server.time().clock().instant(),
                        call.db().index(),
                        source,
                        call.command().redacted(call.args().words()));
            }
        } catch (RuntimeException | Error failure) {
            monitors.abortAll();
            server.recovery().report("Showing a command to monitors", failure);
        }
    }

    private void noteReads(ServerCall call) {
        Command command = call.command();
        Client reader = server.clients().current(); // For a script's commands, this is whoever ran the script.
        if (reader != null
                && reader.is(Client.Flag.TRACKING)
                && command.has(Flag.READONLY)
                && command.group() != Group.SCRIPTING) {
            server.events()
                    .tracking()
                    .noteRead(reader, command.keysIn(call.args().words()));
        }
    }

    private void countCall(ServerCall call, long start, boolean succeeded) {
        try {
            addToStatistics(call, clock.read() - start, succeeded);
        } catch (RuntimeException | Error failure) {
            server.recovery().report("Counting a command", failure);
        }
    }

    private void addToStatistics(ServerCall call, long nanos, boolean succeeded) {
        Statistics statistics = server.statistics();
        Command command = call.command();
        statistics.count(Counter.TOTAL_COMMANDS_PROCESSED);
        statistics.of(command.name()).countCall(nanos, succeeded);
        long second = server.keyspace().now() / 1000;
        statistics.latency().note(command.has(Flag.FAST) ? "fast-command" : "command", second, nanos / 1_000_000);
        if (statistics.slowLog().isSlow(nanos / 1000) && !command.has(Flag.SKIP_SLOWLOG)) {
            Client client = call.client();
            statistics
                    .slowLog()
                    .add(
                            second,
                            nanos / 1000,
                            call.command().redacted(call.args().words()),
                            client.connection().remoteText(),
                            client.labels().get(ClientLabels.Label.NAME));
        }
    }
}
