package dev.thaw.family.data.stream;

import static dev.thaw.command.CommandException.check;

import com.dynatrace.hash4j.hashing.HashStream128;
import com.dynatrace.hash4j.hashing.HashValue128;
import com.dynatrace.hash4j.hashing.Hashing;
import dev.thaw.bytes.Bytes;
import dev.thaw.command.Arguments;
import dev.thaw.command.Call;
import dev.thaw.family.data.support.EffectSize;
import dev.thaw.keyspace.Edit;
import dev.thaw.value.StreamId;
import dev.thaw.value.StreamProducers;
import dev.thaw.value.StreamValue;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Optional;

/** The IDMP or IDMPAUTO option of XADD. The message id is empty while it has yet to be worked out from the content. */
record Idempotence(Bytes producer, Bytes message) {
    static final String SYNTAX = "[IDMPAUTO pid | IDMP pid iid]";

    // A duplicate is propagated with this id, so that a server which has forgotten the message cannot add it again.
    private static final StreamId DUPLICATE = new StreamId(0, 1);
    private static final int CHUNK_BYTES = 16 * 1024;

    /** Takes the option, if it is next. */
    static Optional<Idempotence> accept(Arguments args, boolean alreadyGiven) {
        boolean automatic = args.accept("IDMPAUTO", 1);
        if (!automatic && !args.accept("IDMP", 2)) {
            return Optional.empty();
        }
        check(!alreadyGiven, "syntax error, IDMP/IDMPAUTO specified multiple times");
        Bytes producer = args.next();
        check(
                producer.length() > 0,
                "syntax error, " + (automatic ? "IDMPAUTO" : "IDMP") + " requires a non-empty producer ID");
        Bytes message = automatic ? Bytes.EMPTY : args.next();
        check(automatic || message.length() > 0, "syntax error, IDMP requires a non-empty idempotent ID");
        return Optional.of(new Idempotence(producer, message));
    }

    /** Only a replay may give the id of an idempotent entry. */
    static void checkId(Call call, NewId wanted) {
        check(
                wanted.isAutomatic() || call.isTrusted() || isPropagatedDuplicate(call, wanted),
                "syntax error, IDMP/IDMPAUTO can be used only with auto-generated IDs");
    }

    Idempotence withContent(List<Bytes> fieldsAndValues) {
        return message.length() > 0 ? this : new Idempotence(producer, hashOf(fieldsAndValues));
    }

    /**
     * Counts and answers the message if it is a duplicate. In a replay the first server has decided that, whatever has
     * expired since: Redis fills in the id of each entry that it added, and leaves the {@code *} of a duplicate.
     */
    boolean answerDuplicate(Call call, Bytes key, Edit<StreamValue> stream, NewId wanted) {
        StreamProducers producers = stream.value().producers();
        Optional<StreamId> original =
                producers.find(producer, message, call.db().now());
        boolean isDuplicate =
                isPropagatedDuplicate(call, wanted) || (call.isTrusted() ? wanted.isAutomatic() : original.isPresent());
        if (!isDuplicate) {
            return false;
        }
        if (stream.existed()) {
            producers.countDuplicate();
            stream.commit(GroupEdit.QUIET);
            call.propagateAs("XADD", key, "NOMKSTREAM", "IDMP", producer, message, DUPLICATE, "", "");
        }
        original.ifPresentOrElse(id -> call.reply().bulk(id.toBytes()), call.reply()::nil);
        return true;
    }

    void reserve(Call call, Bytes key) {
        call.db()
                .memory()
                .reserveWrite(
                        StreamProducers.memoryUsageOf(producer, message),
                        EffectSize.ofCommand(key) + EffectSize.ofCommand(key, producer, message));
    }

    // An ordinary client may send this form too, as it does when an AOF is piped to a server.
    private static boolean isPropagatedDuplicate(Call call, NewId wanted) {
        List<Bytes> words = call.args().words();
        return wanted.equals(NewId.of(DUPLICATE))
                && words.subList(words.size() - 2, words.size()).equals(List.of(Bytes.EMPTY, Bytes.EMPTY));
    }

    // Redis's IDMPAUTO: the XXH3 hashes of the pairs, combined so that their order does not matter.
    private static Bytes hashOf(List<Bytes> fieldsAndValues) {
        long sumLow = 0;
        long sumHigh = 0;
        long xorLow = 0;
        long xorHigh = 0;
        HashStream128 hash = Hashing.xxh3_128().hashStream();
        for (int i = 0; i < fieldsAndValues.size(); i += 2) {
            Bytes field = fieldsAndValues.get(i);
            feed(hash.reset(), field);
            feed(hash.putLong(field.length()), fieldsAndValues.get(i + 1));
            HashValue128 pair = hash.get();
            sumLow += pair.getLeastSignificantBits();
            sumHigh += pair.getMostSignificantBits();
            xorLow ^= pair.getLeastSignificantBits();
            xorHigh ^= pair.getMostSignificantBits();
        }
        return Bytes.wrap(ByteBuffer.allocate(2 * Long.BYTES)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putLong(sumLow ^ Long.rotateLeft(xorHigh, 1))
                .putLong(sumHigh ^ Long.rotateLeft(xorLow, 1))
                .array());
    }

    private static void feed(HashStream128 hash, Bytes bytes) {
        for (int from = 0; from < bytes.length(); from += CHUNK_BYTES) {
            hash.putBytes(bytes.slice(from, Math.min(bytes.length(), from + CHUNK_BYTES))
                    .toSharedArray());
        }
    }
}
