package dev.thaw.resp;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Doubles;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Turns the server's own RESP3 replies into plain Java values. A string is a {@code String} if it is UTF-8, and
 * otherwise a {@code byte[]}.
 */
public final class ReplyReader {
    /** An error reply, whose text starts with its code. */
    public record ErrorReply(String text) {}

    private final InputStream in;

    public ReplyReader(InputStream in) {
        this.in = in;
    }

    /** The next reply. Messages that were pushed before it are passed over. */
    public @Nullable Object next() throws IOException {
        Bytes line = line();
        String rest = line.slice(1).text();
        return switch (line.at(0)) {
            case '+' -> rest;
            case '-' -> new ErrorReply(rest);
            case ':' -> Long.valueOf(rest);
            case ',' -> Doubles.parse(line.slice(1));
            case '(' -> new BigInteger(rest);
            case '#' -> rest.equals("t");
            case '_' -> null;
            case '$' -> valueOf(bulk(Integer.parseInt(rest)));
            case '=' -> valueOf(bulk(Integer.parseInt(rest)).slice("txt:".length()));
            case '*' -> items(Integer.parseInt(rest));
            case '~' -> new LinkedHashSet<>(items(Integer.parseInt(rest)));
            case '%' -> map(Integer.parseInt(rest));
            case '>' -> {
                items(Integer.parseInt(rest));
                yield next();
            }
            default -> throw new IOException("a reply starts with " + line);
        };
    }

    private static Object valueOf(Bytes bytes) {
        return bytes.isUtf8() ? bytes.text() : bytes.toSharedArray();
    }

    private List<@Nullable Object> items(int count) throws IOException {
        List<@Nullable Object> items = new ArrayList<>();
        while (items.size() < count) {
            items.add(next());
        }
        return items;
    }

    private Map<@Nullable Object, @Nullable Object> map(int count) throws IOException {
        Map<@Nullable Object, @Nullable Object> map = new LinkedHashMap<>();
        for (int i = 0; i < count; i++) {
            map.put(next(), next());
        }
        return map;
    }

    private Bytes bulk(int length) throws IOException {
        Bytes content = Bytes.wrap(in.readNBytes(length));
        line();
        return content;
    }

    private Bytes line() throws IOException {
        ByteArrayOutputStream line = new ByteArrayOutputStream();
        for (int next = in.read(); next != '\r'; next = in.read()) {
            if (next < 0) {
                throw new EOFException();
            }
            line.write(next);
        }
        in.skipNBytes(1);
        return Bytes.wrap(line.toByteArray());
    }
}
