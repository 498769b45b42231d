package dev.thaw.family.data.hash;

import static dev.thaw.command.CommandException.check;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Arguments;
import dev.thaw.command.Call;
import dev.thaw.command.CommandException;
import dev.thaw.family.data.support.EffectSize;
import dev.thaw.family.data.support.Expiry;
import dev.thaw.keyspace.Edit;
import dev.thaw.value.Deadline;
import dev.thaw.value.ExpiryIndex;
import dev.thaw.value.HashValue;
import dev.thaw.value.Type;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * One HSETEX. The command is newer than Redis 7.4, but Redis 8 and Valkey 9 propagate the increments of a field
 * as it. Thaw passes it on in older commands.
 */
final class SetWithExpiry {
    private enum Condition {
        FNX,
        FXX
    }

    private final Call call;
    private final Bytes key;
    private final Map<Bytes, Bytes> values = new LinkedHashMap<>();
    private Optional<Condition> condition = Optional.empty();
    private long deadline = Deadline.NONE;
    private boolean keepsDeadlines;

    SetWithExpiry(Call call) {
        this.call = call;
        this.key = call.args().next();
        while (call.args().hasNext()) {
            readOption(call.args());
        }
        check(!values.isEmpty(), "missing FIELDS argument");
    }

    void run() {
        Edit<HashValue> edit = call.db().edit(key, Type.HASH);
        HashValue hash = edit.value();
        boolean allowed = condition.isEmpty()
                || values.keySet().stream()
                        .allMatch(field -> hash.contains(field) == (condition.get() == Condition.FXX));
        if (allowed) {
            reserve();
            values.forEach((field, value) -> {
                if (!keepsDeadlines) {
                    hash.setDeadline(field, Deadline.NONE);
                }
                hash.put(field, value);
            });
            edit.commit(HashCommands.HSET);
            values.forEach(
                    (field, value) -> HashCommands.propagateField(call, key, field, value, hash.deadlineOf(field)));
            if (deadline != Deadline.NONE) {
                FieldExpiryCommands.apply(call, key, List.copyOf(values.keySet()), deadline);
            }
        }
        call.reply().flag(allowed);
    }

    // Each field is propagated in commands of its own: one for its value, and perhaps one for its deadline.
    private void reserve() {
        long dataBytes = 0;
        long effectBytes = 0;
        for (Map.Entry<Bytes, Bytes> pair : values.entrySet()) {
            dataBytes += deadline == Deadline.NONE ? 0 : ExpiryIndex.memoryUsageOf(pair.getKey());
            effectBytes += 2 * EffectSize.ofCommand(key, pair.getKey())
                    + pair.getValue().length();
        }
        call.db().memory().reserveWrite(dataBytes, effectBytes);
    }

    private void readOption(Arguments args) {
        Optional<Condition> named = args.accept(Condition.values());
        if (named.isPresent()) {
            check(condition.isEmpty(), "Only one of FXX or FNX arguments can be specified");
            condition = named;
        } else if (args.accept("FIELDS")) {
            readValues(args);
        } else {
            readExpiry(args);
        }
    }

    private void readValues(Arguments args) {
        check(values.isEmpty(), "FIELDS keyword specified multiple times");
        if (!args.hasNext()) {
            throw args.wrongNumber();
        }
        long count = args.nextLong(1, Integer.MAX_VALUE, "invalid number of fields");
        check(2 * count <= args.remaining(), "wrong number of arguments");
        for (long left = count; left > 0; left--) {
            values.put(args.next(), args.next());
        }
    }

    private void readExpiry(Arguments args) {
        Optional<Expiry> form = args.accept(Expiry.values());
        if (form.isEmpty() && !args.accept("KEEPTTL")) {
            throw CommandException.of("unknown argument: " + args.peek().latin1());
        }
        check(
                !keepsDeadlines && deadline == Deadline.NONE,
                "Only one of EX, PX, EXAT, PXAT or KEEPTTL arguments can be specified");
        keepsDeadlines = form.isEmpty();
        if (form.isPresent()) {
            check(args.hasNext(), "missing expire time");
            deadline = FieldExpiryCommands.readDeadline(call, form.get());
        }
    }
}
