package dev.thaw.lua.library;

import dev.thaw.lua.Lua;
import dev.thaw.lua.Numbers;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** {@code string.format}: one directive, such as {@code %-8.3f}. A precision of -1 is none. */
record Printf(String flags, int width, int precision, char conversion) {
    private static final Pattern DIRECTIVE = Pattern.compile("%([-+ #0]*)(\\d*)(?:\\.(\\d*))?(.?)", Pattern.DOTALL);

    static Object format(Inputs in) {
        String template = in.text(1);
        Matcher directive = DIRECTIVE.matcher(template);
        TextBuilder text = new TextBuilder(in.lua());
        int copied = 0;
        for (int argument = 1; directive.find(); copied = directive.end()) {
            text.append(template, copied, directive.start());
            if (directive.end() - directive.start() == 2 && directive.group(4).equals("%")) {
                text.append('%');
            } else {
                in.check(++argument <= in.count(), argument, "no value");
                text.append(parse(in.lua(), directive).apply(in, argument));
            }
        }
        return text.append(template, copied, template.length()).build();
    }

    private static Printf parse(Lua lua, Matcher directive) {
        lua.reserve(directive.end() - directive.start());
        String precision = directive.group(3);
        if (directive.group(2).length() > 2 || (precision != null && precision.length() > 2)) {
            throw lua.error("invalid format (width or precision too long)");
        }
        if (!directive.group(4).matches("[cdiouxXeEfgGqs]")) {
            throw lua.error("invalid option '%" + directive.group(4) + "' to 'format'");
        }
        return new Printf(
                directive.group(1),
                Integer.parseInt("0" + directive.group(2)),
                precision == null ? -1 : Integer.parseInt("0" + precision),
                directive.group(4).charAt(0));
    }

    private String apply(Inputs in, int position) {
        String text = switch (conversion) {
            case 'c' -> padded("", String.valueOf((char) (in.integer(position) & 0xFF)), false);
            case 'q' -> quoted(in.lua(), in.text(position));
            case 's' ->
                padded(
                        "",
                        precision < 0
                                ? in.text(position)
                                : in.text(position)
                                        .substring(
                                                0,
                                                Math.min(
                                                        precision,
                                                        in.text(position).length())),
                        false);
            case 'd', 'i' -> signed(Long.toString(in.integer(position)), true, precision < 0);
            case 'o', 'u', 'x', 'X' -> unsigned(in.number(position));
            default ->
                signed(
                        Numbers.format(
                                in.number(position),
                                Character.toLowerCase(conversion),
                                precision < 0 ? 6 : precision,
                                has('#')),
                        false,
                        Double.isFinite(in.number(position)));
        };
        return Character.isUpperCase(conversion) ? text.toUpperCase(Locale.ROOT) : text;
    }

    private String signed(String number, boolean isInteger, boolean mayPadWithZeros) {
        boolean negative = number.startsWith("-");
        String digits = number.substring(negative ? 1 : 0);
        return padded(
                negative ? "-" : has('+') ? "+" : has(' ') ? " " : "",
                isInteger ? toPrecision(digits) : digits,
                mayPadWithZeros);
    }

    private String unsigned(double number) {
        long bits = number < 0x1p63 ? (long) number : (long) (number - 0x1p63) ^ Long.MIN_VALUE;
        int radix = conversion == 'o' ? 8 : conversion == 'u' ? 10 : 16;
        String prefix = !has('#') || bits == 0 || radix == 10 ? "" : radix == 8 ? "0" : "0x";
        return padded(prefix, toPrecision(Long.toUnsignedString(bits, radix)), precision < 0);
    }

    private String toPrecision(String digits) {
        return precision == 0 && digits.equals("0")
                ? ""
                : "0".repeat(Math.max(0, precision - digits.length())) + digits;
    }

    private String padded(String prefix, String body, boolean mayPadWithZeros) {
        int missing = Math.max(0, width - prefix.length() - body.length());
        if (missing == 0 && prefix.isEmpty()) {
            return body;
        }
        if (has('-')) {
            return prefix + body + " ".repeat(missing);
        }
        return mayPadWithZeros && has('0') ? prefix + "0".repeat(missing) + body : " ".repeat(missing) + prefix + body;
    }

    private boolean has(char flag) {
        return flags.indexOf(flag) >= 0;
    }

    private static String quoted(Lua lua, String text) {
        TextBuilder quoted = new TextBuilder(lua).append('"');
        for (int i = 0; i < text.length(); i++) {
            char next = text.charAt(i);
            switch (next) {
                case '"', '\\', '\n' -> quoted.append('\\').append(next);
                case '\r' -> quoted.append("\\r");
                case '\0' -> quoted.append("\\000");
                default -> quoted.append(next);
            }
        }
        return quoted.append('"').build();
    }
}
