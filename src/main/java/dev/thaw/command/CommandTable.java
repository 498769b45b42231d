package dev.thaw.command;

import dev.thaw.bytes.Bytes;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The commands of a server, found by name in any letter case without allocating. */
public final class CommandTable {
    private static final int SLOTS = 2048;

    private final List<Command> commands;
    private final @Nullable Command[] slots = new Command[SLOTS];

    public CommandTable(List<Family> families) {
        commands =
                families.stream().flatMap(family -> family.commands().stream()).toList();
        CommandBuilder.requireDistinctNames(commands);
        for (Command command : commands) {
            slots[slotOf(Bytes.of(command.name()))] = command;
        }
    }

    /** The commands without their subcommands. */
    public List<Command> topLevel() {
        return commands;
    }

    public List<Command> withSubcommands() {
        return commands.stream()
                .flatMap(command -> Stream.concat(Stream.of(command), command.subcommands().stream()))
                .toList();
    }

    /** Finds {@code get} or {@code config|get}. */
    public Optional<Command> named(Bytes name) {
        int bar = name.indexOf('|');
        return Optional.ofNullable(find(bar < 0 ? List.of(name) : List.of(name.slice(0, bar), name.slice(bar + 1))))
                .filter(command -> name.is(command.name()));
    }

    /** The command or subcommand that a request names. */
    public @Nullable Command find(List<Bytes> words) {
        Command command = slots[slotOf(words.get(0))];
        if (command == null || command.subcommands().isEmpty() || words.size() == 1) {
            return command;
        }
        for (Command subcommand : command.subcommands()) {
            if (words.get(1).is(subcommand.name().substring(command.name().length() + 1))) {
                return subcommand;
            }
        }
        return null;
    }

    public boolean isCategory(String name) {
        return Stream.of(Category.values()).anyMatch(category -> category.name().equalsIgnoreCase(name));
    }

    /** The name is as {@code get} or {@code config|get}. */
    public boolean isCommand(String name) {
        return named(Bytes.ofLatin1(name)).isPresent();
    }

    public boolean hasSubcommands(String name) {
        return named(Bytes.ofLatin1(name))
                .filter(command -> !command.subcommands().isEmpty())
                .isPresent();
    }

    /** The error for a request that names no command. Redis 8 mentions arguments only if there are some. */
    public CommandException unknown(List<Bytes> words, boolean asRedis8) {
        Command parent = slots[slotOf(words.get(0))];
        if (parent != null) {
            return CommandException.of(
                    "unknown subcommand '" + start(words.get(1), 128) + "'. Try " + parent.title() + " HELP.");
        }
        if (words.get(0).toLowerCase().startsWith(Bytes.of("ft."))) {
            return CommandException.of("unknown command '" + start(words.get(0), 128)
                    + "'; Thaw has no search, though it keeps the data that indexes were built on");
        }
        StringBuilder arguments = new StringBuilder();
        for (int i = 1; i < words.size() && arguments.length() < 128; i++) {
            String shown = start(words.get(i), 128 - arguments.length());
            arguments.append('\'').append(shown).append("' ");
        }
        String detail = asRedis8 && words.size() == 1 ? "" : ", with args beginning with: " + arguments;
        return CommandException.of("unknown command '" + start(words.get(0), 128) + "'" + detail);
    }

    private static String start(Bytes word, int limit) {
        return word.slice(0, Math.min(word.length(), limit)).latin1();
    }

    /** The slot that holds this name, or the empty one where it would go. */
    private int slotOf(Bytes name) {
        int hash = 0;
        for (int i = 0; i < Math.min(name.length(), 32); i++) {
            hash = 31 * hash + (name.at(i) | 0x20);
        }
        for (int slot = hash & (SLOTS - 1); ; slot = (slot + 1) & (SLOTS - 1)) {
            Command command = slots[slot];
            if (command == null || name.is(command.name())) {
                return slot;
            }
        }
    }
}
