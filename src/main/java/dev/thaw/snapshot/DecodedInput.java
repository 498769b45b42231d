package dev.thaw.snapshot;

import dev.thaw.bytes.Bytes;
import dev.thaw.jsonl.JsonLinesReader;
import dev.thaw.packed.MalformedDataException;
import dev.thaw.rdb.SnapshotException;
import dev.thaw.rdb.dialect.Header;
import dev.thaw.rdb.encoding.ByteSource;
import dev.thaw.rdb.encoding.Compression;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A snapshot, without its compression or replication framing. Wrappers are recognised by their content, and may be nested.
 *
 * @param header absent for JSON Lines
 * @param bytes starts with the header
 * @param size {@link ByteSource#UNKNOWN_SIZE} unless the stream is all of a plain file
 */
record DecodedInput(Optional<Header> header, InputStream bytes, long size, boolean wrapped) {
    private static final int MAX_DEPTH = 4;
    private static final int LOOK_AHEAD = 4096;

    // What precedes the snapshot in a captured full sync: replies to the handshake and keep-alives, then the snapshot's
    // size or the mark that will end it.
    private static final Pattern TRANSFER =
            Pattern.compile("(?:\\+[^\r\n]*\r\n|\n)*+\\$(?:EOF:.{40}|\\d+)\r\n", Pattern.DOTALL);

    // "VCS" | version | codec | 0 | kind of content. The frame that follows names its codec again.
    private static final Pattern VALKEY_WRAPPER = Pattern.compile("VCS\\x01[\\x01\\x02]\\x00\\x01");

    static DecodedInput from(Path file, InputStream content, long size) throws IOException, SnapshotException {
        InputStream bytes = content;
        try {
            for (int depth = 0; depth <= MAX_DEPTH; depth++) {
                PushbackInputStream in = new PushbackInputStream(bytes, LOOK_AHEAD);
                Bytes start = peek(in, Header.SIZE);
                Optional<Header> header = Header.parse(start);
                if (header.isPresent() || JsonLinesReader.recognises(file, peek(in, LOOK_AHEAD))) {
                    return new DecodedInput(header, in, depth == 0 ? size : ByteSource.UNKNOWN_SIZE, depth > 0);
                }
                bytes = unwrap(file, in, depth > 0);
            }
        } catch (MalformedDataException corrupt) {
            throw new SnapshotException(
                    "Cannot unpack " + file + ": " + corrupt.getMessage(), "get a sound, unpacked copy");
        }
        throw new SnapshotException(file + " is wrapped more than " + MAX_DEPTH + " times over", "unpack it first");
    }

    private static InputStream unwrap(Path file, PushbackInputStream in, boolean inner)
            throws IOException, SnapshotException {
        Bytes start = peek(in, LOOK_AHEAD);
        Optional<Compression> compression = Compression.recognise(start);
        if (compression.isPresent()) {
            return compression.get().expand(in);
        }
        for (Pattern prefix : List.of(TRANSFER, VALKEY_WRAPPER)) {
            Matcher found = prefix.matcher(start.latin1());
            if (found.lookingAt()) {
                in.skipNBytes(found.end());
                return in;
            }
        }
        throw NonSnapshotFormat.identify(start).refusal(file, inner);
    }

    private static Bytes peek(PushbackInputStream in, int count) throws IOException {
        byte[] start = in.readNBytes(count);
        in.unread(start);
        return Bytes.wrap(start);
    }
}
