package dev.thaw.rdb;

import dev.thaw.packed.MalformedDataException;
import dev.thaw.rdb.dialect.Dialect;
import dev.thaw.rdb.dialect.Header;
import dev.thaw.rdb.dialect.ModuleData;
import dev.thaw.rdb.dialect.RdbType;
import dev.thaw.rdb.dialect.ValueSkipper;
import dev.thaw.rdb.encoding.RdbInput;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** What it takes to read the keys' records of one stream out of order: its dialect, and what that has learnt so far. */
public final class RecordFormat {
    private static final int IDS = 256;

    private final Dialect dialect;
    private final int version;
    private final @Nullable ValueSkipper[] skippers = new ValueSkipper[IDS];
    private final @Nullable String[] typeNames = new String[IDS];

    RecordFormat(Dialect dialect, int version) {
        this.dialect = dialect;
        this.version = version;
    }

    /** The format that {@link RewrittenRecords} describes. */
    public static RecordFormat ofRewritten() {
        return new RecordFormat(new RewrittenRecords(), Header.BASELINE.version());
    }

    Dialect dialect() {
        return dialect;
    }

    int version() {
        return version;
    }

    @Nullable
    ValueSkipper skipperOf(int type) {
        if (skippers[type] == null) {
            skippers[type] = dialect.skipperOf(type);
        }
        return skippers[type];
    }

    /** Notes the name of a type that has no skipper, as decoding a value has shown it. */
    void learn(int type, String typeName) {
        typeNames[type] = typeName;
    }

    /** What TYPE answers for the value that comes next, which stays unread. */
    String typeNameOf(int type, RdbInput in) throws IOException {
        if (type == RdbType.MODULE_2) {
            return ModuleData.peekTypeName(in);
        }
        if (type == RewrittenRecords.PAYLOAD && dialect instanceof RewrittenRecords) {
            return RewrittenRecords.peekTypeName(in);
        }
        ValueSkipper skipper = skipperOf(type);
        String name = skipper == null ? typeNames[type] : skipper.typeName();
        if (name == null) {
            throw new MalformedDataException("a value is of an unknown type");
        }
        return name;
    }
}
