package dev.thaw.rdb.dialect;

import static dev.thaw.packed.MalformedDataException.require;

import dev.thaw.bytes.Bytes;
import dev.thaw.packed.Listpack;
import dev.thaw.packed.MalformedDataException;
import dev.thaw.rdb.encoding.RdbInput;
import dev.thaw.value.Deadline;
import dev.thaw.value.Type;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Redis's hashes that share one list of field names. They load as ordinary hashes. */
final class HashTemplates {
    private final Map<Long, List<Bytes>> byId = new HashMap<>();

    // id | count | name...
    void define(RdbInput in) throws IOException {
        require(byId.put(in.readLength(), readNameList(in)) == null, "a hash template is defined twice");
    }

    // a listpack of: template id | value...
    void readPacked(RdbInput in, ValueSink sink) throws IOException {
        Listpack values = in.readListpack();
        fill(namesOf(values.getInteger(values.first())), values, sink);
    }

    // template id | value...
    void readPlain(RdbInput in, ValueSink sink) throws IOException {
        fill(namesOf(in.readLength()), in, sink);
    }

    static void readPackedWithNames(RdbInput in, ValueSink sink) throws IOException {
        fill(readNames(in), in.readListpack(), sink);
    }

    static void readPlainWithNames(RdbInput in, ValueSink sink) throws IOException {
        fill(readNames(in), in, sink);
    }

    private List<Bytes> namesOf(long id) {
        List<Bytes> names = byId.get(id);
        if (names == null) {
            throw new MalformedDataException("a hash uses a template that is not defined");
        }
        return names;
    }

    // 0 and a listpack of names, or 1 | count | name...
    private static List<Bytes> readNames(RdbInput in) throws IOException {
        long form = in.readLength();
        if (form == 1) {
            return readNameList(in);
        }
        require(form == 0, "a hash template has an unknown form");
        List<Bytes> names = new ArrayList<>();
        in.readListpack().forEach(names::add);
        return notEmpty(names);
    }

    private static List<Bytes> readNameList(RdbInput in) throws IOException {
        List<Bytes> names = new ArrayList<>();
        in.repeat(() -> names.add(in.readString()));
        return notEmpty(names);
    }

    private static List<Bytes> notEmpty(List<Bytes> names) {
        require(!names.isEmpty(), "a hash template has no fields");
        return names;
    }

    private static void fill(List<Bytes> names, Listpack values, ValueSink sink) {
        require(values.size() == names.size() + 1, "a hash does not have one value for each field of its template");
        sink.begin(Type.HASH);
        int at = values.first();
        for (Bytes name : names) {
            at = values.next(at);
            sink.hashField(name, values.get(at), Deadline.NONE);
        }
    }

    private static void fill(List<Bytes> names, RdbInput in, ValueSink sink) throws IOException {
        sink.begin(Type.HASH);
        for (Bytes name : names) {
            sink.hashField(name, in.readString(), Deadline.NONE);
        }
    }
}
