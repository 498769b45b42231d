package dev.thaw.lua.library;

import dev.thaw.lua.LuaTable;
import dev.thaw.lua.MemoryUsage;
import dev.thaw.lua.Values;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** {@code struct}, which packs values as a C structure on a 64-bit little-endian machine would hold them. */
final class StructLibrary {
    private static final Pattern OPTION = Pattern.compile("([iIc!])(\\d*)|(.)", Pattern.DOTALL);
    private static final int MAX_INTEGER_SIZE = 32;

    /** One item of a format. A string's size is 0 if the format leaves that open. */
    private record Item(char code, int size, boolean bigEndian, int alignment) {
        int paddingAt(long offset) {
            return (int) (-offset & (alignment - 1));
        }
    }

    private StructLibrary() {}

    static LuaTable open() {
        return new Library()
                .function("pack", StructLibrary::pack)
                .multiple("unpack", StructLibrary::unpack)
                .function("size", StructLibrary::size)
                .table();
    }

    private static Object pack(Inputs in) {
        TextBuilder out = new TextBuilder(in.lua());
        int argument = 2;
        for (Item item : parse(in)) {
            out.append("\0".repeat(item.paddingAt(out.length())));
            switch (item.code) {
                case 'x' -> out.append('\0');
                case 'f' ->
                    ByteStrings.put(
                            out, Float.floatToRawIntBits((float) in.number(argument++)), item.size, item.bigEndian);
                case 'd' ->
                    ByteStrings.put(out, Double.doubleToRawLongBits(in.number(argument++)), item.size, item.bigEndian);
                case 'c', 's' -> {
                    String text = in.text(argument++);
                    in.check(text.length() >= item.size, argument, "string too short");
                    out.append(text, 0, item.size == 0 ? text.length() : item.size)
                            .append(item.code == 's' ? "\0" : "");
                }
                default -> {
                    double number = in.number(argument++);
                    ByteStrings.put(
                            out, number < 0x1p63 ? (long) number : (long) (number - 0x1p64), item.size, item.bigEndian);
                }
            }
        }
        return out.build();
    }

    private static Object[] unpack(Inputs in) {
        List<Item> items = parse(in);
        String data = in.text(2);
        in.check(in.integer(3, 1) >= 1, 3, "offset must be 1 or greater");
        long at = Math.min(in.integer(3, 1), Integer.MAX_VALUE) - 1;
        ValueList values = new ValueList(in.lua());
        for (Item item : items) {
            at += item.paddingAt(at);
            long size = sizeIn(in, item, (int) at, values);
            in.check(size >= 0 && size <= data.length() - at, 2, "data string too short");
            if (item.code == 'c' || item.code == 's') {
                values.add(ByteStrings.slice(in.lua(), data, (int) at, (int) (at + size) - (item.code == 's' ? 1 : 0)));
            } else if (item.code != 'x') {
                values.add(numberOf(item, ByteStrings.get(data, (int) at, item.size, item.bigEndian)));
            }
            at += size;
        }
        values.add(at + 1.0);
        return values.toArray();
    }

    /**
     * The size of an item to unpack. {@code s} runs to a zero byte, and {@code c0} uses up the value before it as its
     * size.
     */
    private static long sizeIn(Inputs in, Item item, int at, ValueList values) {
        if (item.code == 's') {
            int end = in.text(2).indexOf('\0', at);
            if (end < 0) {
                throw in.lua().error("unfinished string in data");
            }
            return end + 1L - at;
        }
        if (item.code != 'c' || item.size > 0) {
            return item.size;
        }
        Double size = values.size() == 0 ? null : Values.toNumber(values.removeLast());
        if (size == null) {
            throw in.lua().error("format 'c0' needs a previous size");
        }
        return size.longValue();
    }

    private static double numberOf(Item item, long bits) {
        return switch (item.code) {
            case 'f' -> Float.intBitsToFloat((int) bits);
            case 'd' -> Double.longBitsToDouble(bits);
            default -> ByteStrings.toNumber(bits, item.size, Character.isLowerCase(item.code));
        };
    }

    private static Object size(Inputs in) {
        long size = 0;
        for (Item item : parse(in)) {
            in.check(
                    item.code != 's' && (item.code != 'c' || item.size > 0),
                    1,
                    "option '" + (item.code == 's' ? "s" : "c0") + "' has no fixed size");
            size += item.paddingAt(size) + (long) item.size;
        }
        return (double) size;
    }

    private static List<Item> parse(Inputs in) {
        in.lua().reserve((long) MemoryUsage.VALUE * in.text(1).length());
        List<Item> items = new ArrayList<>();
        boolean bigEndian = false;
        int alignment = 1;
        for (Matcher option = OPTION.matcher(in.text(1)); option.find(); ) {
            char code = option.group().charAt(0);
            int size = sizeOf(in, code, option.group().substring(1));
            if (code == '<' || code == '>') {
                bigEndian = code == '>';
            } else if (code == '!') {
                alignment = size;
            } else if (code != ' ') {
                items.add(new Item(code, size, bigEndian, code == 'c' || size == 0 ? 1 : Math.min(size, alignment)));
            }
        }
        return items;
    }

    private static int sizeOf(Inputs in, char code, String digits) {
        if (digits.length() > 9) {
            throw in.lua().error("integral size overflow");
        }
        int size = !digits.isEmpty()
                ? Integer.parseInt(digits)
                : switch (code) {
                    case 's', ' ', '<', '>' -> 0;
                    case 'b', 'B', 'x', 'c' -> 1;
                    case 'h', 'H' -> 2;
                    case 'i', 'I', 'f' -> 4;
                    case 'l', 'L', 'T', 'd', '!' -> 8;
                    default -> throw in.bad(1, "invalid format option '" + code + "'");
                };
        if (code == '!' && Integer.bitCount(size) != 1) {
            throw in.lua().error("alignment " + size + " is not a power of 2");
        }
        if ((code == 'i' || code == 'I') && size > MAX_INTEGER_SIZE) {
            throw in.lua().error("integral size " + size + " is larger than limit of " + MAX_INTEGER_SIZE);
        }
        return size;
    }
}
