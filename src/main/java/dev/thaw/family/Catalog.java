package dev.thaw.family;

import dev.thaw.command.CommandTable;
import dev.thaw.command.Family;
import dev.thaw.family.admin.acl.AclCommands;
import dev.thaw.family.admin.cluster.ClusterCommands;
import dev.thaw.family.admin.connection.ClientCommands;
import dev.thaw.family.admin.connection.ConnectionCommands;
import dev.thaw.family.admin.pubsub.PubSubCommands;
import dev.thaw.family.admin.replication.ReplicationCommands;
import dev.thaw.family.admin.scripting.FunctionCommands;
import dev.thaw.family.admin.scripting.ScriptCommands;
import dev.thaw.family.admin.server.ConfigCommands;
import dev.thaw.family.admin.server.DatabaseCommands;
import dev.thaw.family.admin.server.DebugCommand;
import dev.thaw.family.admin.server.InfoCommand;
import dev.thaw.family.admin.server.IntrospectionCommands;
import dev.thaw.family.admin.server.LatencyCommands;
import dev.thaw.family.admin.server.MemoryCommands;
import dev.thaw.family.admin.server.ModuleCommands;
import dev.thaw.family.admin.server.SaveCommands;
import dev.thaw.family.admin.server.ServerCommands;
import dev.thaw.family.admin.transactions.TransactionCommands;
import dev.thaw.family.data.bitmap.BitCommands;
import dev.thaw.family.data.bitmap.BitFieldCommands;
import dev.thaw.family.data.generic.DumpCommands;
import dev.thaw.family.data.generic.ExpiryCommands;
import dev.thaw.family.data.generic.KeyCommands;
import dev.thaw.family.data.generic.MigrateCommand;
import dev.thaw.family.data.generic.MoveCommands;
import dev.thaw.family.data.generic.ObjectCommands;
import dev.thaw.family.data.generic.SortCommands;
import dev.thaw.family.data.geo.GeoCommands;
import dev.thaw.family.data.geo.GeoSearchCommands;
import dev.thaw.family.data.hash.FieldExpiryCommands;
import dev.thaw.family.data.hash.GetAndChangeCommands;
import dev.thaw.family.data.hash.HashCommands;
import dev.thaw.family.data.hyperloglog.HyperLogLogCommands;
import dev.thaw.family.data.hyperloglog.HyperLogLogDebugCommands;
import dev.thaw.family.data.list.ListCommands;
import dev.thaw.family.data.list.QueueCommands;
import dev.thaw.family.data.set.SetAlgebraCommands;
import dev.thaw.family.data.set.SetCommands;
import dev.thaw.family.data.stream.DeleteCommands;
import dev.thaw.family.data.stream.GroupCommands;
import dev.thaw.family.data.stream.PendingCommands;
import dev.thaw.family.data.stream.ProducerCommands;
import dev.thaw.family.data.stream.ReadCommands;
import dev.thaw.family.data.stream.ReleaseCommand;
import dev.thaw.family.data.stream.StreamCommands;
import dev.thaw.family.data.stream.StreamInfoCommands;
import dev.thaw.family.data.string.BoundedIncrement;
import dev.thaw.family.data.string.ConditionalCommands;
import dev.thaw.family.data.string.CounterCommands;
import dev.thaw.family.data.string.StringCommands;
import dev.thaw.family.data.string.SubstringCommands;
import dev.thaw.family.data.zset.CombineCommands;
import dev.thaw.family.data.zset.PopCommands;
import dev.thaw.family.data.zset.RangeCommands;
import dev.thaw.family.data.zset.SortedSetCommands;
import java.util.List;
import java.util.stream.Stream;

/** Every command that Thaw answers. */
public final class Catalog {
    private static final List<Family> CORE = List.of(
            KeyCommands.FAMILY,
            ExpiryCommands.FAMILY,
            MoveCommands.FAMILY,
            SortCommands.FAMILY,
            ObjectCommands.FAMILY,
            DumpCommands.FAMILY,
            MigrateCommand.FAMILY,
            StringCommands.FAMILY,
            ConditionalCommands.FAMILY,
            CounterCommands.FAMILY,
            BoundedIncrement.FAMILY,
            SubstringCommands.FAMILY,
            BitCommands.FAMILY,
            BitFieldCommands.FAMILY,
            HyperLogLogCommands.FAMILY,
            HyperLogLogDebugCommands.FAMILY,
            ListCommands.FAMILY,
            QueueCommands.FAMILY,
            SetCommands.FAMILY,
            SetAlgebraCommands.FAMILY,
            HashCommands.FAMILY,
            FieldExpiryCommands.FAMILY,
            GetAndChangeCommands.FAMILY,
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
            DeleteCommands.FAMILY,
            ReleaseCommand.FAMILY,
            ProducerCommands.FAMILY,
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
            DebugCommand.FAMILY,
            SaveCommands.FAMILY,
            ReplicationCommands.FAMILY,
            ClusterCommands.FAMILY,
            ConfigCommands.FAMILY,
            InfoCommand.FAMILY,
            LatencyCommands.FAMILY,
            MemoryCommands.FAMILY,
            IntrospectionCommands.FAMILY,
            ModuleCommands.FAMILY);

    public static final CommandTable COMMANDS = new CommandTable(
            Stream.concat(CORE.stream(), Modules.TYPES.stream().flatMap(type -> type.families().stream()))
                    .toList());

    private Catalog() {}
}
