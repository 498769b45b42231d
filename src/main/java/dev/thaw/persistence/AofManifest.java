package dev.thaw.persistence;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Words;
import dev.thaw.snapshot.SnapshotSource;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The files that make up an AOF: perhaps a base, then increments.
 *
 * <pre>file appendonly.aof.2.base.rdb seq 2 type b       types: b base, i increment, h history (not loaded)</pre>
 */
record AofManifest(Optional<Part> base, List<Part> increments) {
    record Part(String name, long sequence) {}

    static final AofManifest EMPTY = new AofManifest(Optional.empty(), List.of());

    private static final int MAX_SIZE = 1 << 20;

    static AofManifest read(SnapshotSource source) throws IOException, StorageException {
        Path file = source.name();
        byte[] content;
        try (InputStream in = source.openAt(0)) {
            content = in.readNBytes(MAX_SIZE + 1);
        }
        if (content.length > MAX_SIZE) {
            throw damaged(file, "it is over 1 MB");
        }
        AofManifest manifest = EMPTY;
        List<String> lines = Bytes.wrap(content)
                .latin1()
                .replaceFirst("^\u00EF\u00BB\u00BF", "")
                .lines()
                .toList();
        for (int i = 0; i < lines.size(); i++) {
            if (!lines.get(i).isBlank() && !lines.get(i).strip().startsWith("#")) {
                String problem = "line " + (i + 1) + " is not \"file NAME seq NUMBER type b, i or h\", in order";
                manifest = manifest.withLine(lines.get(i)).orElseThrow(() -> damaged(file, problem));
            }
        }
        if (manifest.parts().isEmpty()) {
            throw damaged(file, "it lists no files");
        }
        return manifest;
    }

    List<Part> parts() {
        return Stream.concat(base.stream(), increments.stream()).toList();
    }

    Part nextBase(String stem) {
        long sequence = base.map(Part::sequence).orElse(0L) + 1;
        return new Part(stem + "." + sequence + ".base.rdb", sequence);
    }

    Part nextIncrement(String stem) {
        long sequence = lastSequence() + 1;
        return new Part(stem + "." + sequence + ".incr.aof", sequence);
    }

    AofManifest with(Part increment) {
        return new AofManifest(
                base, Stream.concat(increments.stream(), Stream.of(increment)).toList());
    }

    Bytes toBytes() {
        StringBuilder text = new StringBuilder();
        base.ifPresent(part -> text.append(lineOf(part, 'b')));
        increments.forEach(part -> text.append(lineOf(part, 'i')));
        return Bytes.of(text.toString());
    }

    private long lastSequence() {
        return increments.isEmpty() ? 0 : increments.get(increments.size() - 1).sequence;
    }

    private Optional<AofManifest> withLine(String line) {
        List<Bytes> words = Words.split(Bytes.ofLatin1(line)).orElse(List.of());
        Map<String, String> fields = new HashMap<>();
        for (int i = 0; i + 1 < words.size(); i += 2) {
            fields.put(words.get(i).toLowerCase().text(), words.get(i + 1).text());
        }
        String name = fields.getOrDefault("file", "");
        String sequence = fields.getOrDefault("seq", "");
        if (words.size() % 2 != 0 || !name.matches("[^/\\\\\\p{Cntrl}]+") || !sequence.matches("\\d{1,18}")) {
            return Optional.empty();
        }
        Part part = new Part(name, Long.parseLong(sequence));
        return switch (fields.getOrDefault("type", "")) {
            case "b" ->
                Optional.of(new AofManifest(Optional.of(part), increments)).filter(unused -> base.isEmpty());
            case "i" -> Optional.of(with(part)).filter(unused -> part.sequence > lastSequence());
            case "h" -> Optional.of(this);
            default -> Optional.empty();
        };
    }

    private static String lineOf(Part part, char type) {
        String name = part.name.matches("[!-~&&[^\"'\\\\]]+") ? part.name : Words.quote(Bytes.of(part.name));
        return "file " + name + " seq " + part.sequence + " type " + type + "\n";
    }

    private static StorageException damaged(Path file, String problem) {
        return new StorageException(file + " is damaged: " + problem + "; correct it, or restore it from a backup.");
    }
}
