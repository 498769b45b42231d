package dev.thaw.command.catalog;

import dev.thaw.command.CommandTable;
import dev.thaw.command.admin.ConfigCommands;
import dev.thaw.command.admin.DatabaseCommands;
import dev.thaw.command.admin.InfoCommand;
import dev.thaw.command.admin.IntrospectionCommands;
import dev.thaw.command.connection.ClientCommands;
import dev.thaw.command.connection.ConnectionCommands;
import dev.thaw.command.hashes.FieldExpiryCommands;
import dev.thaw.command.hashes.HashCommands;
import dev.thaw.command.keys.ExpiryCommands;
import dev.thaw.command.keys.KeyCommands;
import dev.thaw.command.lists.ListCommands;
import dev.thaw.command.scripting.ScriptCommands;
import dev.thaw.command.sets.SetCommands;
import dev.thaw.command.sortedsets.RangeCommands;
import dev.thaw.command.sortedsets.SortedSetCommands;
import dev.thaw.command.streams.StreamCommands;
import dev.thaw.command.streams.StreamInfoCommands;
import dev.thaw.command.strings.StringCommands;
import java.util.List;

/** Every command that Thaw answers. */
public final class Catalog {
    public static final CommandTable COMMANDS = new CommandTable(List.of(
            KeyCommands.FAMILY,
            ExpiryCommands.FAMILY,
            StringCommands.FAMILY,
            ListCommands.FAMILY,
            SetCommands.FAMILY,
            HashCommands.FAMILY,
            FieldExpiryCommands.FAMILY,
            SortedSetCommands.FAMILY,
            RangeCommands.FAMILY,
            StreamCommands.FAMILY,
            StreamInfoCommands.FAMILY,
            ScriptCommands.FAMILY,
            ConnectionCommands.FAMILY,
            ClientCommands.FAMILY,
            DatabaseCommands.FAMILY,
            ConfigCommands.FAMILY,
            InfoCommand.FAMILY,
            IntrospectionCommands.FAMILY));

    private Catalog() {}
}
