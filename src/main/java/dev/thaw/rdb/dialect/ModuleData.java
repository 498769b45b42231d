package dev.thaw.rdb.dialect;

import static dev.thaw.packed.MalformedDataException.require;

import dev.thaw.packed.MalformedDataException;
import dev.thaw.rdb.encoding.RdbInput;
import dev.thaw.value.OpaqueValue;
import java.io.IOException;

/**
 * Walks what modules store, without the modules.
 *
 * <pre>
 * id:    nine characters of 6 bits | encoding version (10 bits)
 * items: (tag | data)... | 0       tags: 1, 2 integer; 3 float; 4 double; 5 string
 * </pre>
 */
public final class ModuleData {
    private static final String ALPHABET = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";
    private static final int UNSIGNED = 2;
    private static final int BEFORE_KEYS = 1;

    private ModuleData() {}

    // id | the tag of an unsigned integer | phase | items
    public static ModuleAux readAux(RdbInput in) throws IOException {
        in.source().startRecording();
        String module = nameOf(in.readLength());
        require(in.readLength() == UNSIGNED, "a module's data lacks its phase");
        boolean beforeKeys = in.readLength() == BEFORE_KEYS;
        skipItems(in);
        return new ModuleAux(module, beforeKeys, in.source().stopRecording());
    }

    static void readValue(RdbInput in, ValueSink sink) throws IOException {
        in.source().startRecording();
        String module = nameOf(in.readLength());
        skipItems(in);
        sink.whole(new OpaqueValue(
                module, in.version(), RdbType.MODULE_2, in.source().stopRecording()));
    }

    /** The name of the type of the module's value that comes next, which stays unread. */
    public static String peekTypeName(RdbInput in) throws IOException {
        return nameOf(
                RdbInput.of(in.source().peek(1 + Long.BYTES), in.version()).readLength());
    }

    static MalformedDataException untaggedValue(RdbInput in) throws IOException {
        return new MalformedDataException(
                "a value of type 6, from a release candidate of Redis 4.0, can be read only by its module, "
                        + nameOf(in.readLength()));
    }

    static void skipItems(RdbInput in) throws IOException {
        for (long tag = in.readLength(); tag != 0; tag = in.readLength()) {
            require(tag > 0 && tag <= 5, "a module's data has an unknown tag");
            switch ((int) tag) {
                case 3 -> in.skip(1, Float.BYTES);
                case 4 -> in.skip(1, Double.BYTES);
                case 5 -> in.skipStrings(1);
                default -> in.skipLengths(1);
            }
        }
    }

    public static long idOf(String typeName, int version) {
        long id = 0;
        for (int i = 0; i < typeName.length(); i++) {
            id = (id << 6) | ALPHABET.indexOf(typeName.charAt(i));
        }
        return (id << 10) | version;
    }

    private static String nameOf(long id) {
        StringBuilder name = new StringBuilder();
        for (int shift = 58; shift >= 10; shift -= 6) {
            name.append(ALPHABET.charAt((int) (id >>> shift) & 63));
        }
        return name.toString();
    }
}
