package dev.thaw.config;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Words;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * A line of a file in Redis's syntax, split into words.
 *
 * @param place as "line 3 of redis.conf"
 */
public record ConfigLine(List<Bytes> words, String place) {
    /** The lines of a file in redis.conf's quoting, without blank lines and comments. */
    static List<ConfigLine> readQuoted(Path file) throws SettingsException {
        return read(file, Words::split);
    }

    /** The same for an ACL file, which has no quoting. */
    public static List<ConfigLine> readPlain(Path file) throws SettingsException {
        return read(
                file,
                line -> Optional.of(Stream.of(line.latin1().split("\\s+", -1))
                        .map(Bytes::ofLatin1)
                        .toList()));
    }

    String name() {
        return words.get(0).text().toLowerCase(Locale.ROOT);
    }

    private static List<ConfigLine> read(Path file, Function<Bytes, Optional<List<Bytes>>> splitter)
            throws SettingsException {
        List<ConfigLine> lines = new ArrayList<>();
        int number = 0;
        for (String text : TextFiles.read(file).lines().map(String::strip).toList()) {
            String place = "line " + ++number + " of " + file;
            if (!text.isEmpty() && !text.startsWith("#")) {
                lines.add(new ConfigLine(
                        splitter.apply(Bytes.of(text))
                                .orElseThrow(() -> new SettingsException("A quote on " + place + " is not closed.")),
                        place));
            }
        }
        return lines;
    }
}
