package dev.thaw.tools;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.thaw.snapshot.Progress;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Instant;
import java.util.function.Consumer;

/**
 * A tool's input, output and options.
 *
 * @param out for data
 * @param notices for sentences to the user
 * @param salvages whether damage ends an input as if it were its end
 */
public record ToolContext(
        InputStream in,
        OutputStream out,
        Consumer<String> notices,
        Progress progress,
        Instant now,
        boolean verifiesChecksum,
        boolean salvages) {
    /** The name that stands for standard input or output. */
    public static final Path STANDARD = Path.of("-");

    void print(String text) throws IOException {
        out.write(text.getBytes(UTF_8));
    }
}
