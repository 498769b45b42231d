package dev.thaw.family.data.hyperloglog;

import static dev.thaw.command.Command.command;
import static dev.thaw.command.CommandException.check;
import static dev.thaw.command.CommandException.checkData;
import static dev.thaw.command.Flag.ADMIN;
import static dev.thaw.command.Flag.DENYOOM;
import static dev.thaw.command.Flag.WRITE;
import static dev.thaw.command.KeyUse.READ_CACHE;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Arguments;
import dev.thaw.command.CommandException;
import dev.thaw.command.Family;
import dev.thaw.command.Group;
import dev.thaw.keyspace.Database;
import dev.thaw.keyspace.Edit;
import dev.thaw.keyspace.KeyEvent;
import dev.thaw.resp.ReplyWriter;
import dev.thaw.value.StringValue;
import dev.thaw.value.Type;
import java.util.Arrays;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.IntStream;

/** Looking inside a HyperLogLog, and checking the implementation. */
public final class HyperLogLogDebugCommands {
    public static final Family FAMILY = Family.of(
            Group.HYPERLOGLOG,
            command("PFDEBUG", "<GETREG | DECODE | ENCODING | TODENSE> key")
                    .arity(3)
                    .flags(WRITE, DENYOOM, ADMIN)
                    .keys(READ_CACHE.at(2))
                    .summary("Shows the registers or the form of a HyperLogLog, or makes it dense.")
                    .handler(HyperLogLogDebugCommands::pfdebug),
            command("PFSELFTEST")
                    .arity(1)
                    .flags(ADMIN)
                    .summary("Checks that both forms of a HyperLogLog agree, and that the estimate is close.")
                    .handler((db, args, reply) -> selfTest(reply)));

    private static final int TEST_ELEMENTS = 100_000;
    private static final int TEST_SPARSE_BYTES = 3000;
    // Six times the standard error.
    private static final double TOLERANCE = 6 * 1.04 / Math.sqrt(HyperLogLog.REGISTERS);

    private HyperLogLogDebugCommands() {}

    private static void pfdebug(Database db, Arguments args, ReplyWriter reply) {
        Bytes action = args.next();
        Edit<StringValue> edit = db.edit(args.next(), Type.STRING);
        checkData(edit.existed(), "The specified key does not exist");
        HyperLogLog sketch = new HyperLogLog(edit.value());
        if (action.is("ENCODING")) {
            reply.status(sketch.isDense() ? "dense" : "sparse");
        } else if (action.is("DECODE")) {
            checkData(!sketch.isDense(), "HLL encoding is not sparse");
            reply.bulk(sketch.describeRuns());
        } else if (action.is("GETREG") || action.is("TODENSE")) {
            byte[] registers = registersOf(sketch);
            boolean converts = !sketch.isDense();
            if (action.is("TODENSE")) {
                reply.flag(converts);
            } else {
                reply.array(registers.length);
                IntStream.range(0, registers.length).forEach(index -> reply.integer(registers[index]));
            }
            if (converts) {
                sketch.replace(registers, true, 0);
                edit.commit(KeyEvent.string(""));
            }
        } else {
            throw CommandException.of("Unknown PFDEBUG subcommand '" + action.latin1() + "'");
        }
    }

    private static void selfTest(ReplyWriter reply) {
        HyperLogLog sparse = HyperLogLog.empty(new StringValue(Bytes.EMPTY));
        HyperLogLog dense = HyperLogLog.empty(new StringValue(Bytes.EMPTY));
        long salt = ThreadLocalRandom.current().nextLong();
        for (int count = 1, checkpoint = 1; count <= TEST_ELEMENTS; count++) {
            sparse.add(Bytes.of(salt ^ count), TEST_SPARSE_BYTES);
            dense.add(Bytes.of(salt ^ count), 0);
            if (count == checkpoint) {
                checkpoint *= 10;
                check(
                        Arrays.equals(registersOf(sparse), registersOf(dense)),
                        "the sparse and the dense form differ after " + count + " elements");
                long estimate = Estimator.count(registersOf(dense));
                check(
                        Math.abs(estimate - count) <= 1 + TOLERANCE * count,
                        count + " elements are estimated as " + estimate);
            }
        }
        reply.ok();
    }

    private static byte[] registersOf(HyperLogLog sketch) {
        return sketch.raise(new byte[HyperLogLog.REGISTERS]);
    }
}
