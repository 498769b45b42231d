package dev.thaw.family.data.hyperloglog;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.Flag.DENYOOM;
import static dev.thaw.command.Flag.FAST;
import static dev.thaw.command.Flag.MAY_REPLICATE;
import static dev.thaw.command.Flag.READONLY;
import static dev.thaw.command.Flag.WRITE;
import static dev.thaw.command.KeyUse.INSERT;
import static dev.thaw.command.KeyUse.READ;
import static dev.thaw.command.KeyUse.READ_CACHE;
import static dev.thaw.command.KeyUse.READ_INSERT;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Call;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.config.Directives;
import dev.thaw.keyspace.Database;
import dev.thaw.keyspace.Edit;
import dev.thaw.keyspace.KeyEvent;
import dev.thaw.value.StringValue;
import dev.thaw.value.Type;
import java.util.List;

/** Counting distinct elements in fixed memory. */
public final class HyperLogLogCommands {
    public static final Family FAMILY = Family.of(
            Group.HYPERLOGLOG,
            command("PFADD", "key [element [element ...]]")
                    .flags(WRITE, DENYOOM, FAST)
                    .keys(INSERT.at(1))
                    .summary("Adds elements to a HyperLogLog.")
                    .handler(HyperLogLogCommands::pfadd),
            command("PFCOUNT", "key [key ...]")
                    .flags(READONLY, MAY_REPLICATE)
                    .keys(READ_CACHE.from(1))
                    .summary("Estimates the number of distinct elements in HyperLogLogs.")
                    .handler(HyperLogLogCommands::pfcount),
            command("PFMERGE", "destkey [sourcekey [sourcekey ...]]")
                    .flags(WRITE, DENYOOM)
                    .keys(READ_INSERT.at(1), READ.from(2))
                    .summary("Adds HyperLogLogs to another.")
                    .handler(HyperLogLogCommands::pfmerge));

    private static final KeyEvent PFADD = KeyEvent.string("pfadd");

    private HyperLogLogCommands() {}

    private static void pfadd(Call call) {
        Edit<StringValue> edit = call.db().edit(call.args().next(), Type.STRING);
        HyperLogLog sketch = HyperLogLog.of(edit);
        long maxSparseBytes = call.setting(Directives.HLL_SPARSE_MAX_BYTES);
        boolean changed = call.args().countRest(element -> sketch.add(element, maxSparseBytes)) > 0 || !edit.existed();
        if (changed) {
            sketch.markStale();
            edit.commit(PFADD);
        }
        call.reply().flag(changed);
    }

    private static void pfcount(Call call) {
        List<Bytes> keys = call.args().rest();
        List<HyperLogLog> sketches = find(call.db(), keys);
        boolean single = keys.size() == 1 && sketches.size() == 1;
        if (single && sketches.get(0).cachedCount() >= 0) {
            call.reply().integer(sketches.get(0).cachedCount());
            return;
        }
        long count = Estimator.count(union(sketches));
        if (single && !call.setting(Directives.READ_ONLY) && (call.isTrusted() || !call.isReplica())) {
            Edit<StringValue> edit = call.db().edit(keys.get(0), Type.STRING);
            HyperLogLog.of(edit).cache(count);
            edit.commit(KeyEvent.CACHED);
            call.propagateAs("PFCOUNT", keys);
        }
        call.reply().integer(count);
    }

    private static void pfmerge(Call call) {
        List<Bytes> keys = call.args().rest();
        List<HyperLogLog> sketches = find(call.db(), keys);
        byte[] registers = union(sketches);
        boolean dense = sketches.stream().anyMatch(HyperLogLog::isDense);
        Edit<StringValue> edit = call.db().edit(keys.get(0), Type.STRING);
        HyperLogLog merged = HyperLogLog.of(edit);
        merged.replace(registers, dense, call.setting(Directives.HLL_SPARSE_MAX_BYTES));
        merged.markStale();
        edit.commit(PFADD);
        call.reply().ok();
    }

    private static List<HyperLogLog> find(Database db, List<Bytes> keys) {
        return keys.stream()
                .flatMap(key -> db.lookupRead(key, Type.STRING).stream())
                .map(HyperLogLog::new)
                .toList();
    }

    private static byte[] union(List<HyperLogLog> sketches) {
        byte[] registers = new byte[HyperLogLog.REGISTERS];
        sketches.forEach(sketch -> sketch.raise(registers));
        return registers;
    }
}
