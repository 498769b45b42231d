package dev.thaw.cluster.map;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** One line of {@link ClusterText}: a keyword, and then fields as {@code name=value}, with values encoded as in URLs. */
record Line(String keyword, Map<String, String> fields) {
    /** The fields are given as each name and then its value. */
    static String of(String keyword, Object... fields) {
        StringBuilder line = new StringBuilder(keyword);
        for (int i = 0; i < fields.length; i += 2) {
            line.append(' ')
                    .append(fields[i])
                    .append('=')
                    .append(URLEncoder.encode(fields[i + 1].toString(), UTF_8).replace("%2C", ","));
        }
        return line.append('\n').toString();
    }

    static List<Line> parseAll(String text) {
        return text.lines().map(Line::parse).toList();
    }

    static Stream<Line> named(String keyword, List<Line> lines) {
        return lines.stream().filter(line -> line.keyword.equals(keyword));
    }

    static Line only(String keyword, List<Line> lines) {
        return named(keyword, lines)
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("it lacks the line " + keyword));
    }

    String text(String name) {
        String value = fields.get(name);
        if (value == null) {
            throw new IllegalArgumentException("a line " + keyword + " lacks " + name);
        }
        return value;
    }

    long number(String name) {
        return Long.parseLong(text(name));
    }

    boolean flag(String name) {
        return Boolean.parseBoolean(text(name));
    }

    private static Line parse(String line) {
        List<String> words = List.of(line.split(" ", -1));
        Map<String, String> fields = new HashMap<>();
        for (String word : words.subList(1, words.size())) {
            int equals = word.indexOf('=');
            fields.put(word.substring(0, Math.max(0, equals)), URLDecoder.decode(word.substring(equals + 1), UTF_8));
        }
        return new Line(words.get(0), fields);
    }
}
