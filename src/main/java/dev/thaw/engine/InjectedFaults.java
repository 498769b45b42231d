package dev.thaw.engine;

import dev.thaw.bytes.Bytes;
import dev.thaw.client.Client;
import dev.thaw.command.Command;
import dev.thaw.command.CommandException;
import dev.thaw.platform.Time;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.WeakHashMap;

/** The errors and delays that a test has ordered for some commands. The test's own calls are spared. */
final class InjectedFaults {
    private record Fault(String error, int times) {}

    private final Map<String, Fault> errors = new HashMap<>();
    private final Map<String, Duration> delays = new HashMap<>();
    // When the next request of each delayed client may run.
    private final Map<Client, Long> releases = new WeakHashMap<>();

    void addError(Command command, String error, int times) {
        errors.put(command.name(), new Fault(Bytes.of(error).latin1(), times));
    }

    void addDelay(Command command, Duration delay) {
        delays.put(command.name(), delay);
    }

    void clear() {
        errors.clear();
        delays.clear();
        releases.clear();
    }

    void check(Client client, Command command) {
        if (errors.isEmpty() || client.is(Client.Flag.LOCAL)) {
            return;
        }
        String name = nameIn(errors, command);
        Fault fault = errors.remove(name);
        if (fault != null) {
            if (fault.times > 1) {
                errors.put(name, new Fault(fault.error, fault.times - 1));
            }
            throw CommandException.exactly(fault.error);
        }
    }

    /** Whether a client's next request, which is for this command, must wait a while longer. */
    boolean holdsBack(Client client, Command command, Time time) {
        if (delays.isEmpty() || client.is(Client.Flag.LOCAL) || client.isLink()) {
            return false;
        }
        Duration delay = delays.get(nameIn(delays, command));
        long now = time.nanos();
        return delay != null && now - releases.computeIfAbsent(client, unused -> now + delay.toNanos()) < 0;
    }

    /** The client's next request has left its queue, so the one after it starts a delay of its own. */
    void noteDispatch(Client client) {
        if (!delays.isEmpty()) {
            releases.remove(client);
        }
    }

    private static String nameIn(Map<String, ?> faults, Command command) {
        return faults.containsKey(command.name())
                ? command.name()
                : command.name().split("\\|", -1)[0];
    }
}
