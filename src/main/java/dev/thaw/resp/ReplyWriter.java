package dev.thaw.resp;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Doubles;
import java.util.Collection;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Takes a reply in RESP3's terms, and gives it whatever form the receiver needs. A collection is its size, followed by
 * that many values. A {@code String} here is one byte to a char, as {@link Bytes#latin1()} makes it.
 */
public interface ReplyWriter {
    /** A writer for the commands of the AOF and of a primary, whose replies nobody reads. */
    static ReplyWriter discarding() {
        return new DiscardingWriter();
    }

    /** The receiver's protocol, for the few replies whose shape, and not only whose form, depends on it. */
    Protocol protocol();

    ReplyWriter status(String text);

    /** One status line, which may be too long to hold as a whole. */
    default ReplyWriter status(Stream<String> pieces) {
        return status(pieces.collect(Collectors.joining()));
    }

    /** The text starts with its code, such as {@code ERR}. */
    ReplyWriter error(String text);

    ReplyWriter integer(long number);

    /** A double whose digits the caller has chosen. */
    ReplyWriter decimal(Bytes digits);

    ReplyWriter bulk(Bytes bytes);

    /** Text for a person to read as it is, such as INFO's. */
    ReplyWriter verbatim(Bytes text);

    ReplyWriter nil();

    /** Nothing, where a collection would otherwise be. */
    ReplyWriter nilArray();

    ReplyWriter array(long size);

    ReplyWriter set(long size);

    /** Takes {@code size} keys, each followed by its value. */
    ReplyWriter map(long size);

    /** A message that the client did not just ask for. */
    ReplyWriter push(long size);

    default ReplyWriter decimal(double number) {
        return decimal(Doubles.format(number));
    }

    default ReplyWriter ok() {
        return status("OK");
    }

    /** 1 or 0, in both protocols. */
    default ReplyWriter flag(boolean value) {
        return integer(value ? 1 : 0);
    }

    /** A boolean in RESP3, and 1 or 0 in RESP2. */
    default ReplyWriter truth(boolean value) {
        return flag(value);
    }

    /** An integer beyond 64 signed bits, which RESP2 has only as a string. */
    default ReplyWriter bigNumber(String digits) {
        return bulk(digits);
    }

    default ReplyWriter bulk(String text) {
        return bulk(Bytes.ofLatin1(text));
    }

    default ReplyWriter bulkOrNil(Optional<Bytes> bytes) {
        return bytes.isPresent() ? bulk(bytes.get()) : nil();
    }

    default ReplyWriter bulks(Collection<Bytes> elements) {
        array(elements.size());
        elements.forEach(this::bulk);
        return this;
    }

    /** Opens a list of pairs: nested in RESP3, flat in RESP2. Each then starts with {@link #pair()}. */
    default ReplyWriter pairs(long size) {
        return array(protocol() == Protocol.RESP3 ? size : 2 * size);
    }

    default ReplyWriter pair() {
        return protocol() == Protocol.RESP3 ? array(2) : this;
    }
}
