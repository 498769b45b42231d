package dev.thaw.rdb;

import dev.thaw.bytes.Bytes;
import dev.thaw.packed.MalformedDataException;
import dev.thaw.rdb.encoding.Compression;
import dev.thaw.testing.RdbBytes;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The Jazzer target of the decompressors: any bytes, alone or laid over a sound frame, expand or are refused. */
public final class CompressionFuzzer {
    private static final int MOST_OUTPUT = 1 << 20;
    private static final List<byte[]> FRAMES = Stream.of(Compression.values())
            .map(format -> Compressors.compress(
                    format,
                    SpoiltFilesTest.opening()
                            .stringKey("k", "ab".repeat(40))
                            .end()
                            .bytes()))
            .toList();

    private CompressionFuzzer() {}

    /** The first byte picks a frame, the second how much of it is kept, and the rest follows that. */
    public static void fuzzerTestOneInput(byte[] data) throws IOException {
        if (data.length < 2) {
            return;
        }
        byte[] frame = FRAMES.get((data[0] & 0x7F) % FRAMES.size());
        int kept = Math.min(data[1] & 0xFF, frame.length);
        int resumed = data[0] < 0 ? Math.min(frame.length, kept + data.length - 2) : frame.length;
        byte[] file = new RdbBytes()
                .raw(Arrays.copyOf(frame, kept))
                .raw(Arrays.copyOfRange(data, 2, data.length))
                .raw(Arrays.copyOfRange(frame, resumed, frame.length))
                .bytes();
        Optional<Compression> format = Compression.recognise(Bytes.wrap(file));
        try {
            if (format.isPresent()) {
                format.get().expand(new ByteArrayInputStream(file)).readNBytes(MOST_OUTPUT);
            }
        } catch (MalformedDataException refusal) {
            // The one way in which it may fail.
        }
    }
}
