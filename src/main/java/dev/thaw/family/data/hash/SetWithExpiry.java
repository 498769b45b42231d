package dev.thaw.family.data.hash;

import static dev.thaw.command.CommandException.check;
import static dev.thaw.command.CommandException.checkSyntax;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Arguments;
import dev.thaw.command.Call;
import dev.thaw.family.data.support.EffectSize;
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

    private enum KeyCondition {
        NX,
        XX
    }

    private final Call call;
    private final Bytes key;
    private final Map<Bytes, Bytes> values = new LinkedHashMap<>();
    private Optional<Condition> condition = Optional.empty();
    private Optional<KeyCondition> keyCondition = Optional.empty();
    private final long deadline;
    private final boolean keepsDeadlines;

    SetWithExpiry(Call call) {
        this.call = call;
        this.key = call.args().next();
        FieldOptions options = new FieldOptions(call, "KEEPTTL", 2);
        while (call.args().hasNext()) {
            if (!acceptCondition(call.args())) {
                options.readOne();
            }
        }
        List<Bytes> pairs = options.words();
        for (int i = 0; i < pairs.size(); i += 2) {
            values.put(pairs.get(i), pairs.get(i + 1));
        }
        this.deadline = options.deadline();
        this.keepsDeadlines = options.hasAlternative();
    }

    void run() {
        Edit<HashValue> edit = call.db().edit(key, Type.HASH);
        HashValue hash = edit.value();
        boolean allowed = condition.isEmpty()
                || values.keySet().stream()
                        .allMatch(field -> hash.contains(field) == (condition.get() == Condition.FXX));
        allowed &= keyCondition.isEmpty() || edit.existed() == (keyCondition.get() == KeyCondition.XX);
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

    private boolean acceptCondition(Arguments args) {
        Optional<Condition> onFields = args.accept(Condition.values());
        if (onFields.isPresent()) {
            check(condition.isEmpty(), "Only one of FXX or FNX arguments can be specified");
            condition = onFields;
            return true;
        }
        Optional<KeyCondition> onKey = args.accept(KeyCondition.values());
        if (onKey.isPresent()) {
            checkSyntax(keyCondition.isEmpty() || keyCondition.equals(onKey));
            keyCondition = onKey;
        }
        return onKey.isPresent();
    }
}
