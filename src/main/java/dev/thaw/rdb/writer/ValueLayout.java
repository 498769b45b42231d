package dev.thaw.rdb.writer;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Doubles;
import dev.thaw.packed.LegacyContainers;
import dev.thaw.packed.Listpack;
import dev.thaw.rdb.dialect.Header;
import dev.thaw.rdb.dialect.Opcodes;
import dev.thaw.rdb.dialect.RdbType;
import dev.thaw.rdb.encoding.RdbOutput;
import dev.thaw.value.HashValue;
import dev.thaw.value.ListValue;
import dev.thaw.value.ModuleValue;
import dev.thaw.value.OpaqueValue;
import dev.thaw.value.SetValue;
import dev.thaw.value.SortedSetValue;
import dev.thaw.value.StoredForm;
import dev.thaw.value.StreamValue;
import dev.thaw.value.StringValue;
import dev.thaw.value.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * How one value is written: a head, a number of pieces that may be written a few at a time, and a tail. The value must
 * not change until the tail is out.
 *
 * @param version the oldest RDB version that has the type
 * @param step how many pieces make a short spell of work
 */
record ValueLayout(
        int type, int version, Consumer<RdbOutput> head, int pieces, int step, Slice slice, Consumer<RdbOutput> tail) {
    interface Slice {
        void write(RdbOutput out, int from, int to);
    }

    // No packed collection has more members, so each is written in one step. That matters because they are slow to
    // index.
    static final int MEMBERS_PER_STEP = 512;

    static ValueLayout of(Value value, Target target) {
        return value.accept(new ByType(target));
    }

    static void writeField(RdbOutput out, String name, Bytes content) {
        out.writeByte(Opcodes.AUX_FIELD).writeString(Bytes.of(name)).writeString(content);
    }

    static void writeField(RdbOutput out, String name, Consumer<RdbOutput> content) {
        writeField(out, name, RdbOutput.collect(false, content));
    }

    /** Writes one step's pieces, and returns where the next step starts. */
    int writeStep(RdbOutput out, int from) {
        int to = Math.min(pieces, from + step);
        slice.write(out, from, to);
        return to;
    }

    void writeFrom(RdbOutput out, int piece) {
        for (int next = piece; next < pieces; ) {
            next = writeStep(out, next);
        }
        tail.accept(out);
    }

    void writeAll(RdbOutput out) {
        head.accept(out);
        writeFrom(out, 0);
    }

    private static ValueLayout whole(int type, int version, Consumer<RdbOutput> content) {
        return new ValueLayout(type, version, content, 0, 1, (out, from, to) -> {}, out -> {});
    }

    static ValueLayout counted(int type, int pieces, int step, Slice slice, Consumer<RdbOutput> tail) {
        return new ValueLayout(
                type, Header.BASELINE.version(), out -> out.writeLength(pieces), pieces, step, slice, tail);
    }

    private static ValueLayout ofSortedSet(SortedSetValue set, Target target) {
        // A small set that is loaded member by member is packed on the way, which turns -0 into 0.
        if (set.size() <= MEMBERS_PER_STEP && set.hasNegativeZero()) {
            Listpack pairs = new Listpack();
            set.forEach(entry -> pairs.add(entry.member()).add(Doubles.format(entry.score())));
            return whole(
                    RdbType.ZSET_ZIPLIST,
                    Header.BASELINE.version(),
                    out -> out.writeString(LegacyContainers.toZiplist(pairs)));
        }
        boolean isBinary = target.version() >= Target.VERSION_OF_REDIS_4;
        // Highest score first, which Redis loads fastest.
        Slice members = (out, from, to) -> set.forEach(
                set.size() - to,
                set.size() - from,
                true,
                entry -> writeScore(out.writeString(entry.member()), entry.score(), isBinary));
        return counted(isBinary ? RdbType.ZSET_2 : RdbType.ZSET, set.size(), MEMBERS_PER_STEP, members, out -> {});
    }

    private static ValueLayout ofStored(StoredForm form) {
        return whole(
                form.rdbType(),
                form.rdbType() == RdbType.MODULE_2 ? Header.BASELINE.version() : form.rdbVersion(),
                out -> form.payload().writeTo(out::writeRaw));
    }

    // As text: its length in one byte | its digits. The lengths 254 and 255 stand alone for the two infinities.
    private static void writeScore(RdbOutput out, double score, boolean isBinary) {
        if (isBinary) {
            out.writeLong(Double.doubleToLongBits(score));
        } else if (Double.isInfinite(score)) {
            out.writeByte(score > 0 ? 254 : 255);
        } else {
            Bytes digits = Doubles.format(score);
            out.writeByte(digits.length()).writeRaw(digits);
        }
    }

    private record ByType(Target target) implements Value.Visitor<ValueLayout> {
        @Override
        public ValueLayout string(StringValue string) {
            return whole(RdbType.STRING, Header.BASELINE.version(), out -> out.writeString(string.bytes()));
        }

        @Override
        public ValueLayout list(ListValue list) {
            List<Listpack> nodes = new ArrayList<>();
            list.forEachNode(nodes::add);
            return counted(
                    RdbType.LIST_QUICKLIST,
                    nodes.size(),
                    1,
                    (out, from, to) -> out.writeString(LegacyContainers.toZiplist(nodes.get(from))),
                    out -> {});
        }

        @Override
        public ValueLayout set(SetValue set) {
            return new MemberLayouts(set).layoutFor(target);
        }

        @Override
        public ValueLayout hash(HashValue hash) {
            return new MemberLayouts(hash).layoutFor(target);
        }

        @Override
        public ValueLayout sortedSet(SortedSetValue set) {
            return ofSortedSet(set, target);
        }

        @Override
        public ValueLayout stream(StreamValue stream) {
            return new StreamLayout(stream, target).layout();
        }

        @Override
        public ValueLayout opaque(OpaqueValue opaque) {
            return ofStored(StoredForm.of(opaque));
        }

        @Override
        public ValueLayout module(ModuleValue decoded) {
            return ofStored(decoded.storedForm());
        }
    }
}
