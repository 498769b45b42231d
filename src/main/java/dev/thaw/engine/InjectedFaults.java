package dev.thaw.engine;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Command;
import dev.thaw.command.CommandException;
import java.util.HashMap;
import java.util.Map;

/** Errors that a test has ordered for some commands. */
final class InjectedErrors {
    private record Fault(String error, int times) {}

    private final Map<String, Fault> byName = new HashMap<>();

    void add(Command command, String error, int times) {
        byName.put(command.name(), new Fault(Bytes.of(error).latin1(), times));
    }

    void clear() {
        byName.clear();
    }

    void check(Command command) {
        if (byName.isEmpty()) {
            return;
        }
        String name = byName.containsKey(command.name())
                ? command.name()
                : command.name().split("\\|", -1)[0];
        Fault fault = byName.remove(name);
        if (fault != null) {
            if (fault.times > 1) {
                byName.put(name, new Fault(fault.error, fault.times - 1));
            }
            throw CommandException.exactly(fault.error);
        }
    }
}
