package dev.thaw.command;

import java.util.List;
import java.util.stream.Stream;

/** Commands that are declared together. */
public record Family(List<Command> commands) {
    public static Family of(Group group, CommandBuilder... commands) {
        return new Family(
                Stream.of(commands).map(command -> command.build("", group)).toList());
    }
}
