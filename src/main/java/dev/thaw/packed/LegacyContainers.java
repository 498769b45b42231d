package dev.thaw.packed;

import static dev.thaw.packed.MalformedDataException.require;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Integers;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.Function;

/** Converts between listpacks and the ziplists and zipmaps of older RDB versions, validating what it reads. */
public final class LegacyContainers {
    private static final int END = 0xFF;
    private static final int LONG_SIZE = 0xFE;

    private final ByteBuffer in;

    private LegacyContainers(byte[] data) {
        this.in = ByteBuffer.wrap(data).order(ByteOrder.LITTLE_ENDIAN);
    }

    public static Listpack fromZiplist(byte[] data) {
        return convert(data, "ziplist", LegacyContainers::readZiplist);
    }

    public static Listpack fromZipmap(byte[] data) {
        return convert(data, "zipmap", LegacyContainers::readZipmap);
    }

    /** Encodes a ziplist, for the RDB versions that have no listpacks. Integers go as text, which every reader takes. */
    public static Bytes toZiplist(Listpack entries) {
        int worstGrowth = Integers.MAX_WIDTH + 10;
        ByteBuffer out = ByteBuffer.allocate(entries.byteSize() + (entries.size() + 1) * worstGrowth)
                .order(ByteOrder.LITTLE_ENDIAN);
        int last = out.putLong(0)
                .putShort((short) Math.min(entries.size(), 0xFFFF))
                .position();
        for (int at = entries.first(); at < entries.end(); at = entries.next(at)) {
            int previousSize = out.position() - last;
            last = out.position();
            out.put((byte) Math.min(previousSize, LONG_SIZE));
            if (previousSize >= LONG_SIZE) {
                out.putInt(previousSize);
            }
            putZiplistString(out, entries.get(at));
        }
        int size = out.put((byte) END).position();
        return Bytes.wrap(out.putInt(0, size).putInt(Integer.BYTES, last).array(), 0, size);
    }

    private static void putZiplistString(ByteBuffer out, Bytes string) {
        if (string.length() < 0x40) {
            out.put((byte) string.length());
        } else if (string.length() < 0x4000) {
            out.putShort(Short.reverseBytes((short) (0x4000 | string.length())));
        } else {
            out.put((byte) 0x80).putInt(Integer.reverseBytes(string.length()));
        }
        out.put(string.toSharedArray());
    }

    private static Listpack convert(byte[] data, String name, Function<LegacyContainers, Listpack> format) {
        LegacyContainers reader = new LegacyContainers(data);
        try {
            Listpack entries = format.apply(reader);
            require(!reader.in.hasRemaining(), "a " + name + " has bytes after its end mark");
            return entries;
        } catch (BufferUnderflowException cutShort) {
            throw new MalformedDataException("a " + name + " entry runs past the end");
        }
    }

    // total bytes (u32) | offset of the last entry (u32) | count (u16) | (size of the previous entry, entry)... | FF
    private Listpack readZiplist() {
        require(in.getInt() == in.limit(), "a ziplist misstates its size");
        int declaredLast = in.getInt();
        int declaredCount = Short.toUnsignedInt(in.getShort());
        Listpack entries = new Listpack();
        int last = in.position();
        for (int first = nextByte(); first != END; first = nextByte()) {
            int start = in.position() - 1;
            require(size(first) == start - last, "a ziplist entry misstates the size of the one before");
            last = start;
            entries.add(readZiplistEntry());
        }
        require(declaredLast == last, "a ziplist misstates where its last entry is");
        require(
                declaredCount == entries.size() || declaredCount == 0xFFFF,
                "a ziplist misstates its number of entries");
        return entries;
    }

    private Bytes readZiplistEntry() {
        int tag = nextByte();
        if (tag < 0x80) {
            return take(tag < 0x40 ? tag : ((tag & 0x3F) << 8) | nextByte());
        }
        if (tag >= 0xF1 && tag <= 0xFD) {
            return Bytes.of(tag - 0xF1);
        }
        return switch (tag) {
            case 0x80 -> take(Integer.reverseBytes(in.getInt()));
            case 0xFE -> Bytes.of(in.get());
            case 0xC0 -> Bytes.of(in.getShort());
            case 0xF0 -> Bytes.of(nextByte() | (in.getShort() << 8));
            case 0xD0 -> Bytes.of(in.getInt());
            case 0xE0 -> Bytes.of(in.getLong());
            default -> throw new MalformedDataException("a ziplist entry has an unknown encoding");
        };
    }

    // count (u8, 254 or more if unknown) | (size, field, size, slack (u8), value, slack bytes)... | FF
    private Listpack readZipmap() {
        int declaredCount = nextByte();
        Listpack entries = new Listpack();
        for (int first = nextByte(); first != END; first = nextByte()) {
            entries.add(take(size(first)));
            int valueSize = size(nextByte());
            int slack = nextByte();
            entries.add(take(valueSize));
            take(slack);
        }
        require(
                declaredCount == entries.size() / 2 || declaredCount >= LONG_SIZE,
                "a zipmap misstates its number of entries");
        return entries;
    }

    private int size(int firstByte) {
        return firstByte == LONG_SIZE ? in.getInt() : firstByte;
    }

    private int nextByte() {
        return Byte.toUnsignedInt(in.get());
    }

    private Bytes take(int length) {
        if (length < 0 || length > in.remaining()) {
            throw new BufferUnderflowException();
        }
        byte[] bytes = new byte[length];
        in.get(bytes);
        return Bytes.wrap(bytes);
    }
}
