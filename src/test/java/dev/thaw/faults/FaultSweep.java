package dev.thaw.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.client.Connection;
import dev.thaw.platform.Time;
import dev.thaw.server.Server;
import dev.thaw.testing.Reply;
import dev.thaw.testing.Session;
import dev.thaw.testing.TestEngine;
import dev.thaw.testing.TestServers;
import dev.thaw.testing.Unchecked;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Consumer;

/** Takes one case of {@code writes.txt} through every fault that it can meet. It must be loaded by a {@link TripwireLoader}. */
public final class FaultSweep implements Consumer<String>, AutoCloseable {
    private static final List<String> OBSERVERS = List.of("MONITOR", "SUBSCRIBE __keyspace@0__:k");

    private final ThreeCopies copies;
    private final TestEngine primary;
    private final Server migrationTarget = Unchecked.get(() -> TestServers.start(Time.system()));
    private final Random random = new Random(Long.getLong("seed", 1));
    private final List<Session> sessions = new ArrayList<>();

    public FaultSweep(Path directory) {
        copies = new ThreeCopies(directory);
        primary = copies.primary();
    }

    @Override
    public void accept(String line) {
        String[] halves = line.replace("$port", "" + migrationTarget.port()).split(" *=> ", -1);
        List<String> preparation = linesOf(halves[0]);
        List<String> action = linesOf(halves[1]);
        Session rehearsal = prepare(preparation, OBSERVERS);
        List<Object> before = copies.assertEqual();
        action.forEach(command -> perform(rehearsal, command));
        List<Object> after = copies.assertEqual();
        assertThat(after).as("what the case leaves").isNotEqualTo(before);

        for (Tripwire.Fault fault : Tripwire.Fault.values()) {
            // The same observers throughout, so that each step keeps its number.
            List<String> observers =
                    OBSERVERS.stream().filter(observer -> random.nextBoolean()).toList();
            Optional<Throwable> thrown;
            int step = 0;
            do {
                Session client = prepare(preparation, observers);
                thrown = Tripwire.trip(fault, step++, () -> action.forEach(command -> perform(client, command)));
                try {
                    List<Object> held = copies.assertEqual();
                    if (action.size() == 1
                            && isPlain(action.get(0))
                            && preparation.stream().allMatch(FaultSweep::isPlain)) {
                        assertOutcomeIsAsReplied(client, fault, held, before, after);
                    }
                } catch (AssertionError | RuntimeException wrong) {
                    throw new AssertionError("Step " + step + " of " + line + ": " + wrong, thrown.orElse(wrong));
                }
            } while (thrown.isPresent());
        }
    }

    @Override
    public void close() {
        copies.close();
        migrationTarget.close();
    }

    private static void assertOutcomeIsAsReplied(
            Session client, Tripwire.Fault fault, List<Object> held, List<Object> before, List<Object> after) {
        if (client.connection().state() == Connection.State.ABORT) {
            assertThat(fault).as("the fault for which the client was cut off").isEqualTo(Tripwire.Fault.FAILURE);
            return;
        }
        Reply reply = client.receive();
        client.expectNothing();
        if (reply.type() != '-') {
            assertThat(held).as("the data after %s", reply).isEqualTo(after);
        } else if (fault == Tripwire.Fault.REFUSAL) {
            assertThat(reply.text()).startsWith("OOM");
            assertThat(held).as("the data after a refusal").isEqualTo(before);
        }
    }

    /** Empties the server, brings it to the state of the case, and returns a new client. */
    private Session prepare(List<String> preparation, List<String> observers) {
        sessions.forEach(session -> primary.engine().disconnect(session.connection()));
        sessions.clear();
        Session preparer = connect();
        List.of("CONFIG SET maxmemory 0", "FLUSHALL", "FUNCTION FLUSH")
                .forEach(command -> preparer.expect(command, "+OK"));
        for (String command : preparation) {
            if (command.startsWith("& ")) {
                connect().send(command.substring(2));
            } else {
                assertThat(preparer.call(command).type()).as(command).isNotEqualTo('-');
            }
        }
        observers.forEach(observer -> connect().call(observer));
        return connect();
    }

    private void perform(Session client, String command) {
        if (command.equals("@tick")) {
            primary.clock().advance(Duration.ofMillis(2));
            primary.engine().tick();
        } else {
            client.send(command);
        }
    }

    private Session connect() {
        sessions.add(primary.connect());
        return sessions.get(sessions.size() - 1);
    }

    private static boolean isPlain(String command) {
        return !command.matches("(& |@|EVAL).*");
    }

    private static List<String> linesOf(String commands) {
        return commands.isEmpty() ? List.of() : List.of(commands.split("; ", -1));
    }
}
