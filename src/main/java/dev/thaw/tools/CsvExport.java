package dev.thaw.tools;

import dev.thaw.bytes.Bytes;
import dev.thaw.rdb.Entry;
import java.io.IOException;
import java.time.Instant;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Writes a snapshot as CSV, with one row for each key. */
final class CsvExport implements EntrySink {
    // A spreadsheet takes these characters for the start of a formula, after any spaces. Some also split cells at a
    // semicolon.
    private static final Pattern FORMULA = Pattern.compile("(?:^|(?<=;))[ \"]*+[=+@-]");

    private final ToolContext context;

    CsvExport(ToolContext context) throws IOException {
        this.context = context;
        context.print("db,key,type,expires_at,elements,bytes_in_file,bytes_of_content\n");
    }

    @Override
    public void key(Entry entry) throws IOException {
        context.print(entry.db() + "," + cell(entry.key()) + ","
                + cell(Bytes.of(entry.value().typeName())) + ","
                + entry.expiresAt().map(Instant::toString).orElse("") + "," + entry.elements() + ","
                + entry.storedBytes() + "," + ValueDigest.bytesOf(entry) + "\n");
    }

    private static String cell(Bytes content) {
        String text = FORMULA.matcher(Printable.of(content))
                .replaceAll(start -> Matcher.quoteReplacement(Printable.escaped(Bytes.of(start.group()))));
        return text.indexOf(',') < 0 && text.indexOf('"') < 0 ? text : '"' + text.replace("\"", "\"\"") + '"';
    }
}
