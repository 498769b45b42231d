package dev.thaw.command.catalog;

import dev.thaw.command.CommandTable;
import dev.thaw.command.admin.ConfigCommands;
import dev.thaw.command.admin.DatabaseCommands;
import dev.thaw.command.admin.InfoCommand;
import dev.thaw.command.admin.IntrospectionCommands;
import dev.thaw.command.admin.LatencyCommands;
import dev.thaw.command.admin.MemoryCommands;
import dev.thaw.command.admin.ReplicationCommands;
import dev.thaw.command.admin.SaveCommands;
import dev.thaw.command.admin.ServerCommands;
import dev.thaw.command.bitmaps.BitCommands;
import dev.thaw.command.bitmaps.BitFieldCommands;
import dev.thaw.command.connection.AclCommands;
import dev.thaw.command.connection.ClientCommands;
import dev.thaw.command.connection.ConnectionCommands;
import dev.thaw.command.geo.GeoCommands;
import dev.thaw.command.geo.GeoSearchCommands;
import dev.thaw.command.hashes.FieldExpiryCommands;
import dev.thaw.command.hashes.HashCommands;
import dev.thaw.command.hyperloglog.HyperLogLogCommands;
import dev.thaw.command.keys.DumpCommands;
import dev.thaw.command.keys.ExpiryCommands;
import dev.thaw.command.keys.KeyCommands;
import dev.thaw.command.keys.MigrateCommand;
import dev.thaw.command.keys.MoveCommands;
import dev.thaw.command.keys.ObjectCommands;
import dev.thaw.command.keys.SortCommands;
import dev.thaw.command.lists.ListCommands;
import dev.thaw.command.lists.QueueCommands;
import dev.thaw.command.messaging.PubSubCommands;
import dev.thaw.command.scripting.FunctionCommands;
import dev.thaw.command.scripting.ScriptCommands;
import dev.thaw.command.sets.SetAlgebraCommands;
import dev.thaw.command.sets.SetCommands;
import dev.thaw.command.sortedsets.CombineCommands;
import dev.thaw.command.sortedsets.PopCommands;
import dev.thaw.command.sortedsets.RangeCommands;
import dev.thaw.command.sortedsets.SortedSetCommands;
import dev.thaw.command.streams.GroupCommands;
import dev.thaw.command.streams.PendingCommands;
import dev.thaw.command.streams.ReadCommands;
import dev.thaw.command.streams.StreamCommands;
import dev.thaw.command.streams.StreamInfoCommands;
import dev.thaw.command.strings.CounterCommands;
import dev.thaw.command.strings.StringCommands;
import dev.thaw.command.strings.SubstringCommands;
import dev.thaw.command.transactions.TransactionCommands;
import java.util.List;

/** Every command that Thaw answers. */
public final class Catalog {
    public static final CommandTable COMMANDS = new CommandTable(List.of(
            KeyCommands.FAMILY,
            ExpiryCommands.FAMILY,
            MoveCommands.FAMILY,
            SortCommands.FAMILY,
            ObjectCommands.FAMILY,
            DumpCommands.FAMILY,
            MigrateCommand.FAMILY,
            StringCommands.FAMILY,
            CounterCommands.FAMILY,
            SubstringCommands.FAMILY,
            BitCommands.FAMILY,
            BitFieldCommands.FAMILY,
            HyperLogLogCommands.FAMILY,
            ListCommands.FAMILY,
            QueueCommands.FAMILY,
            SetCommands.FAMILY,
            SetAlgebraCommands.FAMILY,
            HashCommands.FAMILY,
            FieldExpiryCommands.FAMILY,
            SortedSetCommands.FAMILY,
            RangeCommands.FAMILY,
            PopCommands.FAMILY,
            CombineCommands.FAMILY,
            GeoCommands.FAMILY,
            GeoSearchCommands.FAMILY,
            StreamCommands.FAMILY,
            ReadCommands.FAMILY,
            GroupCommands.FAMILY,
            PendingCommands.FAMILY,
            StreamInfoCommands.FAMILY,
            PubSubCommands.FAMILY,
            TransactionCommands.FAMILY,
            ScriptCommands.FAMILY,
            FunctionCommands.FAMILY,
            ConnectionCommands.FAMILY,
            ClientCommands.FAMILY,
            AclCommands.FAMILY,
            AclCommands.ACL,
            DatabaseCommands.FAMILY,
            ServerCommands.FAMILY,
            SaveCommands.FAMILY,
            ReplicationCommands.FAMILY,
            ConfigCommands.FAMILY,
            InfoCommand.FAMILY,
            LatencyCommands.FAMILY,
            MemoryCommands.FAMILY,
            IntrospectionCommands.FAMILY));

    private Catalog() {}
}
