package dev.thaw.testing;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Words;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.IntStream;

/** A reply as it came off the wire. Its text form is what tests compare: {@code [+OK, :1, "bulk", nil, {"a", ,1.5}]}. */
public record Reply(char type, Bytes content, List<Reply> items) {
    private static final char NIL = '_';
    private static final char NIL_ARRAY = 'N';

    public static Reply read(InputStream in) throws IOException {
        Bytes line = readLine(in);
        char type = (char) line.at(0);
        Bytes rest = line.slice(1);
        if ("$=*~>%".indexOf(type) < 0) {
            return new Reply(type, rest, List.of());
        }
        int size = Integer.parseInt(rest.latin1());
        if (size < 0) {
            return new Reply(type == '$' ? NIL : NIL_ARRAY, Bytes.EMPTY, List.of());
        }
        if (type == '$' || type == '=') {
            byte[] content = in.readNBytes(size);
            in.skipNBytes(2); // Throws if the connection ended within the string.
            return new Reply(type, Bytes.wrap(content), List.of());
        }
        List<Reply> items = new ArrayList<>();
        for (int i = 0; i < (type == '%' ? 2 * size : size); i++) {
            items.add(read(in));
        }
        return new Reply(type, Bytes.EMPTY, items);
    }

    /** Passes over the bare newlines that a primary sends while it makes a snapshot. */
    public static Bytes readLine(InputStream in) throws IOException {
        ByteArrayOutputStream line = new ByteArrayOutputStream();
        for (int next = in.read(); next != '\n' || line.size() == 0; next = in.read()) {
            if (next < 0) {
                throw new EOFException("The server closed the connection.");
            }
            if (next != '\n') {
                line.write(next);
            }
        }
        return Bytes.wrap(line.toByteArray(), 0, line.size() - 1);
    }

    public String text() {
        return content.text();
    }

    public long number() {
        return Long.parseLong(text());
    }

    public Reply get(int index) {
        return items.get(index);
    }

    /** The value after a name, in a map or a flat array of pairs. */
    public Reply get(String name) {
        return pairs().stream()
                .filter(pair -> pair.get(0).content.is(name))
                .findFirst()
                .orElseThrow()
                .get(1);
    }

    public List<Reply> pairs() {
        return IntStream.range(0, items.size() / 2)
                .mapToObj(i -> new Reply('*', Bytes.EMPTY, items.subList(2 * i, 2 * i + 2)))
                .toList();
    }

    /** The same reply with its items in a fixed order at every depth, for replies whose order means nothing. */
    public Reply sorted() {
        return new Reply(
                type,
                content,
                items.stream()
                        .map(Reply::sorted)
                        .sorted(Comparator.comparing(Reply::toString))
                        .toList());
    }

    @Override
    public String toString() {
        StringJoiner inner = new StringJoiner(", ");
        for (Reply item : items) { // A stream would overflow the stack on a reply that is nested a thousand deep.
            inner.add(item.toString());
        }
        return switch (type) {
            case NIL -> "nil";
            case NIL_ARRAY -> "nil[]";
            case '$' -> Words.quote(content);
            case '=' -> "=" + Words.quote(content);
            case '*' -> "[" + inner + "]";
            case '%' -> "{" + inner + "}";
            case '~', '>' -> type + "[" + inner + "]";
            default -> type + content.latin1();
        };
    }
}
