package dev.thaw.benchmark;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Prints rows as Markdown, with a column for each contender. Rows that were not measured leave no trace. */
final class Table {
    private final String subject;
    private final List<Contender> columns;
    private boolean begun;

    Table(String subject, List<Contender> columns) {
        this.subject = subject;
        this.columns = columns;
    }

    void print(Row row) {
        if (row.isEmpty()) {
            return;
        }
        if (!begun) {
            System.out.printf("%n%s%n|---|%s%n", line(subject, Contender::name), "--:|".repeat(columns.size()));
            begun = true;
        }
        System.out.println(line(row.work(), row::cell));
    }

    private String line(String first, Function<Contender, String> cell) {
        return columns.stream().map(cell).collect(Collectors.joining(" | ", "| " + first + " | ", " |"));
    }
}
