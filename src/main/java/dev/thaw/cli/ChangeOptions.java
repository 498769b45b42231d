package dev.thaw.cli;

import dev.thaw.bytes.Bytes;
import dev.thaw.tools.Changes;
import dev.thaw.tools.ToolException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.Option;

/** The options with which {@code convert} and {@code export} change keys. */
final class ChangeOptions {
    private static final Pattern MAPPING = Pattern.compile("(\\d{1,9}):(\\d{1,9})");

    @Option(
            names = "--map-db",
            paramLabel = "FROM:TO",
            split = ",",
            description = "Move the keys of one database to another.")
    List<String> mappings = new ArrayList<>();

    @Option(
            names = "--expiry",
            paramLabel = "keep|drop|shift",
            description =
                    "drop removes times to live. shift gives each key the time that it had left in the snapshot. Default: keep.")
    Changes.Expiry expiry = Changes.Expiry.KEEP;

    Changes toChanges() throws ToolException {
        Map<Integer, Integer> databases = new HashMap<>();
        for (String mapping : mappings) {
            Matcher numbers = MAPPING.matcher(mapping);
            if (!numbers.matches()) {
                throw ToolException.misuse("--map-db cannot be " + Bytes.of(mapping)
                        + "; give two databases' numbers, as in --map-db 3:0.");
            }
            if (databases.put(Integer.valueOf(numbers.group(1)), Integer.valueOf(numbers.group(2))) != null) {
                throw ToolException.misuse("--map-db moves database " + numbers.group(1) + " twice; name it once.");
            }
        }
        return new Changes(databases, expiry);
    }
}
