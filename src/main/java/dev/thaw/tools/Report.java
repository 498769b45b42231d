package dev.thaw.tools;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import dev.thaw.bytes.Figures;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** What {@code info} found, as text, JSON or HTML. Every string in it is already {@link Printable}. */
record Report(Map<String, Object> facts, List<Table> tables, Prefixes.Group prefixes) {
    static final String BYTES = "bytes_in_file";

    private static final int MAX_DRAWN_CHILDREN = 100;

    record Table(String name, String title, List<String> columns, List<List<Object>> rows) {
        Table(String name, String title, String... columns) {
            this(name, title, List.of(columns), new ArrayList<>());
        }

        void add(Object... cells) {
            rows.add(List.of(cells));
        }

        List<Map<String, Object>> records() {
            return rows.stream()
                    .map(row -> {
                        Map<String, Object> record = new LinkedHashMap<>();
                        IntStream.range(0, row.size()).forEach(i -> record.put(columns.get(i), row.get(i)));
                        return record;
                    })
                    .toList();
        }
    }

    String text() {
        StringBuilder text = new StringBuilder();
        facts.forEach(
                (name, value) -> text.append(String.format(Locale.ROOT, "%-20s%s\n", label(name), shown(name, value))));
        for (Table table : tables) {
            if (!table.rows.isEmpty()) {
                text.append('\n').append(table.title).append('\n').append(grid(table));
            }
        }
        return text.toString();
    }

    String json() throws IOException {
        Map<String, Object> all = new LinkedHashMap<>(facts);
        tables.forEach(table -> all.put(table.name, table.records()));
        return toJson(all, true) + "\n";
    }

    /**
     * The HTML page builds itself from embedded JSON, as text nodes. With every {@code <} escaped, the JSON cannot end
     * its element.
     */
    String html() throws IOException {
        Map<String, Object> data = Map.of(
                "facts",
                        facts.entrySet().stream()
                                .map(fact -> List.of(label(fact.getKey()), shown(fact.getKey(), fact.getValue())))
                                .toList(),
                "tables",
                        tables.stream()
                                .map(table -> Map.of(
                                        "name",
                                        table.name,
                                        "title",
                                        table.title,
                                        "columns",
                                        table.columns,
                                        "rows",
                                        table.rows))
                                .toList(),
                "tree", treeOf(prefixes));
        try (InputStream page = requireNonNull(Report.class.getResourceAsStream("report.html"))) {
            return new String(page.readAllBytes(), UTF_8)
                    .replace("\"REPORT\"", toJson(data, false).replace("<", "\\u003c"));
        }
    }

    private static Map<String, Object> treeOf(Prefixes.Group group) {
        return Map.of(
                "prefix",
                group.prefix(),
                "keys",
                group.keys(),
                "bytes",
                group.bytes(),
                "children",
                group.children().stream()
                        .limit(MAX_DRAWN_CHILDREN)
                        .map(Report::treeOf)
                        .toList());
    }

    private static String grid(Table table) {
        List<List<String>> lines = new ArrayList<>(
                List.of(table.columns.stream().map(Report::label).toList()));
        table.records()
                .forEach(row -> lines.add(row.entrySet().stream()
                        .map(cell -> shown(cell.getKey(), cell.getValue()))
                        .toList()));
        StringBuilder format = new StringBuilder();
        for (int i = 0; i < table.columns.size(); i++) {
            int column = i;
            int width = lines.stream()
                    .mapToInt(line -> line.get(column).length())
                    .max()
                    .orElseThrow();
            format.append(table.rows.get(0).get(i) instanceof Number ? "  %" : "  %-")
                    .append(width)
                    .append('s');
        }
        return lines.stream()
                .map(line -> format.toString().formatted(line.toArray()).stripTrailing() + "\n")
                .collect(Collectors.joining());
    }

    private static String label(String name) {
        return name.replace('_', ' ');
    }

    private static String shown(String name, Object value) {
        if (value instanceof Long number) {
            return name.contains("bytes") ? Figures.size(number) : String.format(Locale.ROOT, "%,d", number);
        }
        if (value instanceof Collection<?> items) {
            return items.isEmpty()
                    ? "none"
                    : items.stream().map(Object::toString).collect(Collectors.joining(", "));
        }
        return value instanceof Boolean yes ? (yes ? "yes" : "no") : value.toString();
    }

    private static String toJson(Object value, boolean pretty) throws IOException {
        StringWriter text = new StringWriter();
        try (JsonGenerator out = new JsonFactory().createGenerator(text)) {
            write(pretty ? out.useDefaultPrettyPrinter() : out, value);
        }
        return text.toString();
    }

    private static void write(JsonGenerator out, Object value) throws IOException {
        if (value instanceof Map<?, ?> fields) {
            out.writeStartObject();
            for (Map.Entry<?, ?> field : fields.entrySet()) {
                out.writeFieldName(field.getKey().toString());
                write(out, field.getValue());
            }
            out.writeEndObject();
        } else if (value instanceof Collection<?> items) {
            out.writeStartArray();
            for (Object item : items) {
                write(out, item);
            }
            out.writeEndArray();
        } else {
            out.writeObject(value);
        }
    }
}
