package dev.thaw.rdb;

import dev.thaw.rdb.encoding.BulkInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Queue;

/**
 * Large keys that Dragonfly wrote in pieces, with other records in between. Nothing marks the last piece, so a record is
 * read as a stream that asks for the next piece whenever it runs dry.
 */
final class TaggedChunks {
    /** Reads one more record from the file, and fails at its end. */
    interface Source {
        void advance() throws IOException;
    }

    /** The bytes of one record, and the database that was current at its first piece. */
    record Joined(int db, InputStream bytes) {}

    private record Piece(int db, ByteBuffer bytes) {}

    private final Source source;
    private final Map<Long, Queue<Piece>> waiting = new LinkedHashMap<>();

    TaggedChunks(Source source) {
        this.source = source;
    }

    void add(long id, int db, byte[] piece) {
        waiting.computeIfAbsent(id, unused -> new ArrayDeque<>()).add(new Piece(db, ByteBuffer.wrap(piece)));
    }

    boolean isEmpty() {
        return waiting.isEmpty();
    }

    /** The record whose first piece came earliest. */
    Joined next() {
        Map.Entry<Long, Queue<Piece>> first = waiting.entrySet().iterator().next();
        long id = first.getKey();
        return new Joined(first.getValue().element().db(), new BulkInputStream() {
            @Override
            public int read(byte[] target, int offset, int length) throws IOException {
                return take(id, target, offset, length);
            }
        });
    }

    private int take(long id, byte[] target, int offset, int length) throws IOException {
        while (!waiting.containsKey(id)) {
            source.advance();
        }
        Queue<Piece> pieces = waiting.get(id);
        ByteBuffer bytes = pieces.element().bytes();
        int count = Math.min(length, bytes.remaining());
        bytes.get(target, offset, count);
        if (!bytes.hasRemaining()) {
            pieces.remove();
        }
        if (pieces.isEmpty()) {
            waiting.remove(id);
        }
        return count;
    }
}
