package dev.thaw.tools;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.thaw.bytes.Bytes;
import dev.thaw.family.Modules;
import dev.thaw.jsonl.JsonLinesWriter;
import dev.thaw.memory.MemoryBudget;
import dev.thaw.rdb.Entry;
import dev.thaw.rdb.dialect.JsonModule;
import dev.thaw.value.OpaqueValue;
import dev.thaw.value.StringValue;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Instant;
import java.util.HexFormat;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Writes a snapshot as CSV, with one row for each key. */
final class CsvExport implements EntrySink {
    // A spreadsheet takes these characters for the start of a formula, after any spaces. Some also split cells at a
    // semicolon.
    private static final Pattern FORMULA = Pattern.compile("(?:^|(?<=;))[ \"]*+[=+@-]");
    private static final Pattern SEMICOLON_BEFORE_FORMULA = Pattern.compile(";(?=[ \"]*+[=+@-])");
    private static final Pattern NEGATIVE_NUMBER = Pattern.compile("-\\d++(\\.\\d++)?");

    private final OutputStream out;
    private final Consumer<String> notices;
    private final boolean withValues;
    private final Losses losses = new Losses("CSV");
    private final ByteArrayOutputStream json = new ByteArrayOutputStream();
    private final JsonLinesWriter jsonWriter;

    CsvExport(OutputStream out, Consumer<String> notices, boolean withValues) throws IOException {
        this.out = out;
        this.notices = notices;
        this.withValues = withValues;
        this.jsonWriter = new JsonLinesWriter(json, Modules.CONTENTS);
        printRow("db,key,type,expires_at,elements,bytes_in_file,bytes_of_content" + (withValues ? ",value" : ""));
    }

    @Override
    public void key(Entry entry) throws IOException {
        printRow(entry.db() + "," + quoted(guarded(entry.key())) + ","
                + quoted(guarded(Bytes.of(entry.value().typeName()))) + ","
                + entry.expiresAt().map(Instant::toString).orElse("") + "," + entry.elements() + ","
                + entry.storedBytes() + "," + ValueDigest.bytesOf(entry)
                + (withValues ? "," + quoted(valueOf(entry)) : ""));
    }

    @Override
    public void finish() {
        losses.report(notices);
    }

    private String valueOf(Entry entry) throws IOException {
        if (entry.value() instanceof StringValue string) {
            String text = string.bytes().latin1();
            return NEGATIVE_NUMBER.matcher(text).matches() ? text : guarded(string.bytes());
        }
        if (entry.value() instanceof OpaqueValue opaque) {
            return valueOf(opaque);
        }
        json.reset();
        jsonWriter.writeValue(entry);
        jsonWriter.flush();
        return guardedJson(json.toString(UTF_8));
    }

    private String valueOf(OpaqueValue opaque) {
        Optional<Bytes> content =
                JsonModule.textOf(opaque).or(() -> Modules.CONTENTS.contentOf(opaque, MemoryBudget.UNLIMITED));
        if (content.isEmpty()) {
            losses.bookkeeping("values of type " + opaque.typeName());
            return "";
        }
        return opaque.typeName().equals(JsonModule.TYPE_NAME)
                ? guarded(content.get())
                : guardedJson(content.get().text());
    }

    private static String guarded(Bytes content) {
        return FORMULA.matcher(Printable.of(content))
                .replaceAll(start -> Matcher.quoteReplacement(Printable.escaped(Bytes.of(start.group()))));
    }

    /** Uses JSON's own escapes, so that the cell still parses to the same value. It starts with a bracket, which is safe. */
    private static String guardedJson(String text) {
        StringBuilder shown = new StringBuilder(text.length());
        text.codePoints().forEach(character -> {
            if (Printable.isVisible(character)) {
                shown.appendCodePoint(character);
            } else {
                for (char unit : Character.toChars(character)) {
                    shown.append("\\u").append(HexFormat.of().toHexDigits(unit));
                }
            }
        });
        return SEMICOLON_BEFORE_FORMULA.matcher(shown).replaceAll(Matcher.quoteReplacement("\\u003b"));
    }

    private static String quoted(String text) {
        return text.indexOf(',') < 0 && text.indexOf('"') < 0 ? text : '"' + text.replace("\"", "\"\"") + '"';
    }

    private void printRow(String row) throws IOException {
        out.write(row.getBytes(UTF_8));
        out.write('\n');
    }
}
