package dev.thaw.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HexFormat;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A snapshot built byte by byte from the description of the format, with none of the product's writing code. */
public final class RdbBytes {
    public static final long JSON_MODULE = 0x45E25238DF912C03L;

    private final ByteArrayOutputStream out = new ByteArrayOutputStream();

    public static RdbBytes version(int version) {
        return new RdbBytes().text((version < 80 ? "REDIS%04d" : "VALKEY%03d").formatted(version));
    }

    public RdbBytes raw(int... bytes) {
        IntStream.of(bytes).forEach(out::write);
        return this;
    }

    public RdbBytes raw(byte[] bytes) {
        out.writeBytes(bytes);
        return this;
    }

    public RdbBytes hex(String digits) {
        return raw(HexFormat.of().parseHex(digits.replace(" ", "")));
    }

    public RdbBytes text(String latin1) {
        return raw(latin1.getBytes(ISO_8859_1));
    }

    public RdbBytes littleEndian(int width, long value) {
        return raw(IntStream.range(0, width).map(i -> (int) (value >> (8 * i))).toArray());
    }

    public RdbBytes i64(long value) {
        return littleEndian(8, value);
    }

    public RdbBytes f64(double value) {
        return i64(Double.doubleToLongBits(value));
    }

    public RdbBytes streamId(long time, long sequence) {
        return i64(Long.reverseBytes(time)).i64(Long.reverseBytes(sequence));
    }

    public RdbBytes lengths(long... values) {
        for (long value : values) {
            if (value >= 0 && value < 64) {
                raw((int) value);
            } else if (value >= 0 && value < 16_384) {
                raw(0x40 | (int) (value >> 8), (int) value);
            } else if (value >>> 32 == 0) {
                raw(0x80).littleEndian(4, Integer.reverseBytes((int) value));
            } else {
                raw(0x81).i64(Long.reverseBytes(value));
            }
        }
        return this;
    }

    public RdbBytes string(byte[] bytes) {
        return lengths(bytes.length).raw(bytes);
    }

    public RdbBytes strings(String... strings) {
        Stream.of(strings).forEach(string -> string(string.getBytes(ISO_8859_1)));
        return this;
    }

    /** A string holding a listpack of these numbers and strings of under 4 KB. */
    public RdbBytes listpack(Object... entries) {
        RdbBytes body = new RdbBytes();
        for (Object entry : entries) {
            if (entry instanceof Number number) {
                body.raw(0xF4).i64(number.longValue()).raw(9);
            } else {
                String text = entry.toString();
                int length = text.length();
                if (length < 64) {
                    body.raw(0x80 | length).text(text).raw(1 + length);
                } else {
                    body.raw(0xE0 | (length >> 8), length).text(text);
                    body.raw(
                            length < 126 ? new int[] {2 + length} : new int[] {(2 + length) >> 7, 0x80 | (2 + length)});
                }
            }
        }
        return string(listpackOf(entries.length, body.bytes()));
    }

    public static byte[] listpackOf(int count, byte[] entries) {
        return new RdbBytes()
                .littleEndian(4, entries.length + 7L)
                .littleEndian(2, count)
                .raw(entries)
                .raw(0xFF)
                .bytes();
    }

    public RdbBytes aux(String name, String value) {
        return raw(0xFA).strings(name, value);
    }

    public RdbBytes select(int db) {
        return raw(0xFE).lengths(db);
    }

    public RdbBytes expiresAt(Instant instant) {
        return raw(0xFC).i64(instant.toEpochMilli());
    }

    public RdbBytes key(int type, String name) {
        return raw(type).strings(name);
    }

    public RdbBytes stringKey(String name, String value) {
        return key(0, name).strings(value);
    }

    /** The end mark and the checksum. */
    public RdbBytes end() {
        return raw(0xFF).checksum();
    }

    public RdbBytes checksum() {
        long crc = 0;
        for (byte next : bytes()) {
            crc ^= next & 0xFF;
            for (int bit = 0; bit < 8; bit++) {
                crc = (crc >>> 1) ^ (-(crc & 1) & 0x95AC9329AC4BC9B5L);
            }
        }
        return i64(crc);
    }

    public byte[] bytes() {
        return out.toByteArray();
    }

    public Path writeTo(Path file) {
        return Unchecked.get(() -> Files.write(file, bytes()));
    }
}
