package dev.thaw.module;

import dev.thaw.command.Command;
import dev.thaw.command.CommandBuilder;
import dev.thaw.command.CommandException;
import dev.thaw.command.Flag;
import dev.thaw.command.KeyUse;

/** A write to a type that Thaw only reads. It is declared, so that its error says more than "unknown command". */
public final class RefusedWrite {
    private RefusedWrite() {}

    /** The kind is the type's name in the plural. */
    public static CommandBuilder of(String name, String syntax, int arity, String kind) {
        return Command.command(name, syntax)
                .arity(arity)
                .flags(Flag.WRITE)
                .keys(KeyUse.READ_UPDATE.at(1))
                .summary("Is refused: Thaw only reads " + kind + ".")
                .handler(call -> {
                    throw CommandException.of(name + " is not supported: Thaw only reads " + kind);
                });
    }
}
