package dev.thaw.rdb;

import dev.thaw.bytes.Bytes;
import dev.thaw.packed.MalformedDataException;
import dev.thaw.rdb.dialect.RecordSink;
import java.io.InputStream;

/** Puts what a dialect finds into the metadata. Records that hold other records are for a subclass to take. */
class MetadataSink implements RecordSink {
    private final Metadata metadata;

    MetadataSink(Metadata metadata) {
        this.metadata = metadata;
    }

    @Override
    public void functionLibrary(Bytes source) {
        metadata.addFunctionLibrary(source);
    }

    @Override
    public void dropped(String what) {
        metadata.countDropped(what);
    }

    @Override
    public void warn(String sentence) {
        metadata.warn(sentence);
    }

    @Override
    public void nestedRecords(InputStream records) {
        throw new MalformedDataException("a compressed blob is out of place");
    }

    @Override
    public void chunk(long id, byte[] piece) {
        throw new MalformedDataException("a tagged chunk is out of place");
    }
}
