package dev.thaw.rdb.dialect;

import dev.thaw.bytes.Bytes;
import java.io.InputStream;

/** Takes what a dialect finds in records that are not keys. */
public interface RecordSink {
    void functionLibrary(Bytes source);

    /** Notes that something was skipped because Thaw has no place for it. It is named in the plural. */
    void dropped(String what);

    void warn(String sentence);

    /** More records, to be read before those that follow in the file. */
    void nestedRecords(InputStream records);

    /** One piece of a key's record. The pieces with the same id make up the whole. */
    void chunk(long id, byte[] piece);
}
