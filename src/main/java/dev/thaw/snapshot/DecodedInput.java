package dev.thaw.snapshot;

import dev.thaw.bytes.Bytes;
import dev.thaw.jsonl.JsonLinesReader;
import dev.thaw.packed.MalformedDataException;
import dev.thaw.rdb.SnapshotException;
import dev.thaw.rdb.dialect.Header;
import dev.thaw.rdb.encoding.ByteSource;
import dev.thaw.rdb.encoding.Compression;
import dev.thaw.snapshot.spoilt.SpoiltSnapshot;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A snapshot, without its compression or replication framing. Wrappers are recognised by their content, and may be nested.
 *
 * @param start the first few thousand of the bytes, which are yet to be read
 * @param size {@link ByteSource#UNKNOWN_SIZE} unless the stream is all of a plain file
 */
public record DecodedInput(Kind kind, Bytes start, InputStream bytes, long size, boolean wrapped) {
    public enum Kind {
        RDB,
        JSON_LINES,
        TAR,
        ZIP,
        /** Perhaps commands or a manifest. If the caller does not know it either, {@link #refusal} says why. */
        OTHER
    }

    private static final int MAX_DEPTH = 4;
    private static final int LOOK_AHEAD = SpoiltSnapshot.START_SIZE;
    // A tar header: a name padded with zeros, the mode in octal, and at 257 the magic.
    private static final Pattern TAR = Pattern.compile("(?=.{100}[0-7 ]{6}).{257}ustar[\\x00 ]", Pattern.DOTALL);
    private static final Pattern ZIP = Pattern.compile("PK(\\x03\\x04|\\x05\\x06)");

    // What precedes the snapshot in a captured full sync: replies to the handshake and keep-alives, then the snapshot's
    // size or the mark that will end it.
    private static final Pattern TRANSFER =
            Pattern.compile("(?:\\+[^\r\n]*\r\n|\n)*+\\$(?:EOF:.{40}|\\d+)\r\n", Pattern.DOTALL);

    // "VCS" | version | codec | 0 | kind of content. The frame that follows names its codec again.
    private static final Pattern VALKEY_WRAPPER = Pattern.compile("VCS\\x01[\\x01\\x02]\\x00\\x01");

    /** {@code warn} takes sentences for the user: now, or later on whichever thread reads the bytes. */
    static DecodedInput from(Path file, InputStream content, long size, Consumer<String> warn)
            throws IOException, SnapshotException {
        return decode(file, content, size, warn, true);
    }

    /** As {@link #from}, but reads only the start, and so leaves a spoilt snapshot as it is. */
    static DecodedInput preview(Path file, InputStream content, long size) throws IOException, SnapshotException {
        return decode(file, content, size, warning -> {}, false);
    }

    private static DecodedInput decode(
            Path file, InputStream content, long size, Consumer<String> warn, boolean repairs)
            throws IOException, SnapshotException {
        InputStream bytes = content;
        try {
            for (int depth = 0; depth <= MAX_DEPTH; depth++) {
                PushbackInputStream in = new PushbackInputStream(bytes, LOOK_AHEAD);
                Bytes start = peek(in, LOOK_AHEAD);
                Kind kind = kindOf(file, start);
                Optional<InputStream> inner = kind == Kind.OTHER ? unwrap(file, in, start, warn) : Optional.empty();
                if (repairs && inner.isEmpty() && kind != Kind.TAR) {
                    inner = new SpoiltSnapshot(file, depth == 0 && isAllOf(file, size), warn).restore(start, in);
                }
                if (inner.isEmpty()) {
                    return new DecodedInput(kind, start, in, depth == 0 ? size : ByteSource.UNKNOWN_SIZE, depth > 0);
                }
                bytes = inner.get();
            }
        } catch (MalformedDataException corrupt) {
            throw new SnapshotException(
                    "Cannot unpack " + file + ": " + corrupt.getMessage(), "get a sound, unpacked copy");
        }
        throw new SnapshotException(file + " is wrapped more than " + MAX_DEPTH + " times over", "unpack it first");
    }

    /** Why this cannot be read as a snapshot. */
    SnapshotException refusal(Path file) {
        return NonSnapshotFormat.identify(start).refusal(file, wrapped);
    }

    private static boolean isAllOf(Path file, long size) throws IOException {
        return size != ByteSource.UNKNOWN_SIZE && Files.isRegularFile(file) && Files.size(file) == size;
    }

    private static Kind kindOf(Path file, Bytes start) {
        if (TAR.matcher(start.latin1()).lookingAt()) {
            return Kind.TAR;
        }
        if (Header.parse(start.slice(0, Math.min(start.length(), Header.SIZE))).isPresent()) {
            return Kind.RDB;
        }
        if (ZIP.matcher(start.latin1()).lookingAt()) {
            return Kind.ZIP;
        }
        return JsonLinesReader.recognises(file, start) ? Kind.JSON_LINES : Kind.OTHER;
    }

    private static Optional<InputStream> unwrap(Path file, PushbackInputStream in, Bytes start, Consumer<String> warn)
            throws IOException {
        Optional<Compression> compression = Compression.recognise(start);
        if (compression.isPresent()) {
            return Optional.of(compression
                    .get()
                    .expand(in, stray -> warn.accept(file + " was read only in part: " + stray + ".")));
        }
        for (Pattern prefix : List.of(TRANSFER, VALKEY_WRAPPER)) {
            Matcher found = prefix.matcher(start.latin1());
            if (found.lookingAt()) {
                in.skipNBytes(found.end());
                return Optional.of(in);
            }
        }
        return Optional.empty();
    }

    private static Bytes peek(PushbackInputStream in, int count) throws IOException {
        byte[] start = in.readNBytes(count);
        in.unread(start);
        return Bytes.wrap(start);
    }
}
