package dev.thaw.family.admin.server;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Doubles;
import dev.thaw.keyspace.Database;
import dev.thaw.keyspace.Keyspace;
import dev.thaw.value.Deadline;
import dev.thaw.value.HashValue;
import dev.thaw.value.ListValue;
import dev.thaw.value.OpaqueValue;
import dev.thaw.value.SetValue;
import dev.thaw.value.SortedSetValue;
import dev.thaw.value.StreamValue;
import dev.thaw.value.StringValue;
import dev.thaw.value.Value;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.apache.commons.codec.digest.DigestUtils;

/**
 * The digests of DEBUG DIGEST, which are equal to Redis's for the same data, so that a primary and a replica of either
 * kind can be compared. One is 20 bytes, at first zero, to which bytes are added in one of two ways:
 *
 * <pre>
 * in any order:  digest = digest XOR SHA-1(bytes)          in sequence:  digest = SHA-1(digest XOR SHA-1(bytes))
 * </pre>
 */
final class DataDigest {
    private static final int KEYS_PER_STEP = 1024;
    // What marks a key, and a hash field, that expires. The time itself is left out.
    private static final Bytes KEY_EXPIRES = Bytes.of("!!expire!!");
    private static final Bytes FIELD_EXPIRES = Bytes.of("!!hexpire!!");

    private final MessageDigest sha1;
    private byte[] digest = new byte[20];

    private DataDigest(MessageDigest sha1) {
        this.sha1 = sha1;
    }

    static String ofAll(Keyspace keyspace) {
        DataDigest all = new DataDigest(DigestUtils.getSha1Digest());
        for (Database db : keyspace.databases()) {
            if (db.size() > 0) {
                all.inSequence(db.index()).addKeysOf(db);
            }
        }
        return all.toString();
    }

    static String ofValue(Database db, Bytes key) {
        DataDigest one = new DataDigest(DigestUtils.getSha1Digest());
        db.lookupNoStats(key).ifPresent(value -> one.addValue(value, db.deadlineOf(key)));
        return one.toString();
    }

    @Override
    public String toString() {
        return HexFormat.of().formatHex(digest);
    }

    // A lookup may expire members and so change the table, which it must not do in the middle of a step of the scan.
    private void addKeysOf(Database db) {
        long cursor = 0;
        do {
            List<Bytes> keys = new ArrayList<>();
            cursor = db.scan(cursor, KEYS_PER_STEP, keys::add);
            for (Bytes key : keys) {
                db.lookupNoStats(key)
                        .ifPresent(value -> inAnyOrder(part().inSequence(key).addValue(value, db.deadlineOf(key))));
            }
        } while (cursor != 0);
    }

    private DataDigest addValue(Value value, long deadline) {
        value.accept(new Contents());
        return deadline == Deadline.NONE ? this : inAnyOrder(KEY_EXPIRES);
    }

    private DataDigest part() {
        return new DataDigest(sha1);
    }

    private void inAnyOrder(DataDigest part) {
        inAnyOrder(Bytes.wrap(part.digest));
    }

    private DataDigest inAnyOrder(Bytes bytes) {
        sha1.update(bytes.asBuffer());
        byte[] added = sha1.digest();
        for (int i = 0; i < digest.length; i++) {
            digest[i] ^= added[i];
        }
        return this;
    }

    private DataDigest inSequence(Bytes bytes) {
        inAnyOrder(bytes);
        digest = sha1.digest(digest);
        return this;
    }

    private DataDigest inSequence(int number) {
        return inSequence(
                Bytes.wrap(ByteBuffer.allocate(Integer.BYTES).putInt(number).array()));
    }

    /** Each value starts with Redis's number for its type. */
    private final class Contents implements Value.VoidVisitor<RuntimeException> {
        @Override
        public void string(StringValue string) {
            inSequence(0).inSequence(string.bytes());
        }

        @Override
        public void list(ListValue list) {
            list.forEach(0, list.size(), inSequence(1)::inSequence);
        }

        @Override
        public void set(SetValue set) {
            set.forEach(inSequence(2)::inAnyOrder);
        }

        @Override
        public void sortedSet(SortedSetValue set) {
            inSequence(3);
            set.forEach(
                    entry -> inAnyOrder(part().inSequence(entry.member()).inSequence(Doubles.format(entry.score()))));
        }

        @Override
        public void hash(HashValue hash) {
            inSequence(4);
            hash.forEach((field, value) -> {
                DataDigest pair = part().inSequence(field).inSequence(value);
                inAnyOrder(hash.deadlineOf(field) == Deadline.NONE ? pair : pair.inAnyOrder(FIELD_EXPIRES));
            });
        }

        /** Only a module knows the digest of its own type, so this one is Thaw's own. */
        @Override
        public void opaque(OpaqueValue opaque) {
            inSequence(5).inSequence(opaque.payload());
        }

        @Override
        public void stream(StreamValue stream) {
            inSequence(6);
            stream.forEach(entry -> {
                inSequence(Bytes.of(entry.id().toString().replace('-', '.')));
                entry.fieldsAndValues().forEach(DataDigest.this::inSequence);
            });
        }
    }
}
