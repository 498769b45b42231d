package dev.thaw.tools;

import io.airlift.compress.zstd.ZstdOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.zip.GZIPOutputStream;

/**
 * What the name of an output promises.
 *
 * @param extension the last one before that of any compression, in lower case; empty if there is none
 */
record OutputName(Path path, String extension, Packing packing) {
    enum Packing {
        PLAIN,
        GZIP,
        ZSTD;

        OutputStream around(OutputStream file) throws IOException {
            return switch (this) {
                case PLAIN -> file;
                case GZIP -> new GZIPOutputStream(file, 1 << 16);
                case ZSTD -> new ZstdOutputStream(file);
            };
        }
    }

    private static final Path DEVICES = Path.of("/dev");
    private static final Map<String, Packing> PACKINGS =
            Map.of("gz", Packing.GZIP, "gzip", Packing.GZIP, "zst", Packing.ZSTD, "zstd", Packing.ZSTD);
    private static final Pattern NOT_WRITTEN =
            Pattern.compile("7z|br|bz2?|bzip2|lz4?|lzma|lzo|rar|snappy|sz|tar|tbz2?|tgz|txz|tzst|xz|z|zip");

    static OutputName of(Path path) throws ToolException {
        if (path.toString().isEmpty()) {
            throw ToolException.misuse("--output is empty; give a name, or - for standard output.");
        }
        // /dev/stdout passes for a regular file when the shell has sent it to one, and must not be renamed over.
        if (DEVICES.equals(path.toAbsolutePath().normalize().getParent())) {
            throw ToolException.misuse(path + " is a device; name a regular file, or - for standard output.");
        }
        String name = String.valueOf(path.getFileName()).toLowerCase(Locale.ROOT);
        Packing packing = PACKINGS.getOrDefault(extensionOf(name), Packing.PLAIN);
        String extension = extensionOf(packing == Packing.PLAIN ? name : name.substring(0, name.lastIndexOf('.')));
        if (NOT_WRITTEN.matcher(extension).matches() || PACKINGS.containsKey(extension)) {
            throw ToolException.misuse(
                    "Thaw does not write ." + extension + (packing == Packing.PLAIN ? "" : "." + extensionOf(name))
                            + " files; end the name in .gz or .zst, or pipe --output - into a program that does.");
        }
        return new OutputName(path, extension, packing);
    }

    boolean isStandardOutput() {
        return path.equals(ToolContext.STANDARD);
    }

    /** The format of {@code export} that the name stands for. */
    Optional<Export.Format> format() {
        return switch (extension) {
            case "jsonl", "ndjson", "json" -> Optional.of(Export.Format.JSONL);
            case "csv" -> Optional.of(Export.Format.CSV);
            case "resp" -> Optional.of(Export.Format.RESP);
            default -> Optional.empty();
        };
    }

    private static String extensionOf(String name) {
        int dot = name.lastIndexOf('.');
        return dot < 0 ? "" : name.substring(dot + 1);
    }
}
