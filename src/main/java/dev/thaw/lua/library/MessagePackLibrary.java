package dev.thaw.lua.library;

import dev.thaw.lua.Lua;
import dev.thaw.lua.LuaTable;
import dev.thaw.lua.Values;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** {@code cmsgpack}, and the writing of MessagePack. */
final class MessagePackLibrary {
    // A table that is nested deeper is written as nil, which also ends a cycle.
    private static final int MAX_DEPTH = 16;

    private final Lua lua;
    private final TextBuilder out;

    private MessagePackLibrary(Lua lua) {
        this.lua = lua;
        this.out = new TextBuilder(lua);
    }

    static LuaTable open() {
        return new Library()
                .function("pack", MessagePackLibrary::pack)
                .multiple("unpack", in -> new MessagePackReader(in.lua(), in.text(1), 0).read(Long.MAX_VALUE))
                .multiple("unpack_one", in -> unpackSome(in, 1, in.integer(2, 0)))
                .multiple("unpack_limit", in -> unpackSome(in, in.integer(2), in.integer(3, 0)))
                .table();
    }

    private static Object pack(Inputs in) {
        if (in.count() == 0) {
            throw in.lua().error("bad argument #0 to 'pack' (MessagePack pack needs input.)");
        }
        MessagePackLibrary writer = new MessagePackLibrary(in.lua());
        Stream.of(in.from(1)).forEach(value -> writer.write(value, 0));
        return writer.out.build();
    }

    /** The offset at which to go on, or -1 at the end, and then the values. */
    private static Object[] unpackSome(Inputs in, long limit, long offset) {
        String data = in.text(1);
        if (offset < 0 || limit < 0) {
            throw in.lua()
                    .error("Invalid request to unpack with offset of " + offset + " and limit of " + data.length()
                            + ".");
        }
        if (offset > data.length()) {
            throw in.lua().error("Start offset " + offset + " greater than input length " + data.length() + ".");
        }
        MessagePackReader reader = new MessagePackReader(in.lua(), data, (int) offset);
        Object[] values = reader.read(limit);
        return Values.prepend(reader.offset() == data.length() ? -1.0 : reader.offset(), values);
    }

    private void write(Object value, int depth) {
        lua.step();
        if (value instanceof String text) {
            writeSize(text.length(), 0xA0, 32, 0xD9, 1);
            out.append(text);
        } else if (value instanceof Double number) {
            writeNumber(number);
        } else if (value instanceof LuaTable table && depth < MAX_DEPTH) {
            writeTable(table, depth + 1);
        } else {
            out.append((char) (value instanceof Boolean truth ? (truth ? 0xC3 : 0xC2) : 0xC0));
        }
    }

    private void writeTable(LuaTable table, int depth) {
        List<Object> keys = table.keys(lua);
        if (keys.stream().mapToInt(LuaTable::indexOf).allMatch(index -> index > 0 && index <= keys.size())) {
            writeSize(keys.size(), 0x90, 16, 0xDC, 2);
            IntStream.rangeClosed(1, keys.size()).forEach(index -> write(table.at(index), depth));
        } else {
            writeSize(keys.size(), 0x80, 16, 0xDE, 2);
            table.forEach((key, value) -> {
                write(key, depth);
                write(value, depth);
            });
        }
    }

    private void writeNumber(double number) {
        long integer = (long) number;
        if (number != (double) integer || number >= 0x1p63) {
            boolean narrow = (float) number == number;
            ByteStrings.put(
                    out.append((char) (narrow ? 0xCA : 0xCB)),
                    narrow ? Float.floatToIntBits((float) number) : Double.doubleToRawLongBits(number),
                    narrow ? 4 : 8,
                    true);
        } else if (integer >= 0) {
            writeSize(integer, 0, 128, 0xCC, 1);
        } else if (integer >= -32) {
            out.append((char) (integer & 0xFF));
        } else {
            int step = integer >= Byte.MIN_VALUE
                    ? 0
                    : integer >= Short.MIN_VALUE ? 1 : integer >= Integer.MIN_VALUE ? 2 : 3;
            ByteStrings.put(out.append((char) (0xD0 + step)), integer, 1 << step, true);
        }
    }

    /**
     * Writes a tag and a size. A small size lies in the tag itself. Above that, each next tag doubles the bytes that
     * follow.
     */
    private void writeSize(long size, int smallTag, int smallLimit, int firstTag, int firstWidth) {
        if (size < smallLimit) {
            out.append((char) (smallTag + size));
            return;
        }
        int tag = firstTag;
        int width = firstWidth;
        for (; width < Long.BYTES && size >>> (8 * width) != 0; width *= 2) {
            tag++;
        }
        ByteStrings.put(out.append((char) tag), size, width, true);
    }
}
