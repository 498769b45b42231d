package dev.thaw.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.thaw.testing.RdbBytes;
import dev.thaw.testing.RespClient;
import dev.thaw.testing.Unchecked;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Builds backups of the forms that people keep, in a directory of the test's own. */
abstract class BackupFixture extends ToolFixture {
    static final String MANIFEST = "file a.aof.1.base.rdb seq 1 type b\nfile a.aof.1.incr.aof seq 1 type i\n";

    /** A snapshot of strings, each given as {@code key=value}. */
    static byte[] snapshot(String... pairs) {
        return withKeys(RdbBytes.version(11), pairs);
    }

    static byte[] base(String... pairs) {
        return withKeys(RdbBytes.version(11).aux("ctime", "1000").aux("aof-base", "1"), pairs);
    }

    /** Lines that start with # are annotations, and the others commands. */
    static byte[] commands(String... lines) {
        return Stream.of(lines)
                .map(line -> line.startsWith("#") ? line + "\r\n" : RespClient.encode(line))
                .collect(Collectors.joining())
                .getBytes(ISO_8859_1);
    }

    static byte[] joined(byte[]... parts) {
        RdbBytes all = new RdbBytes();
        Stream.of(parts).forEach(all::raw);
        return all.bytes();
    }

    Path put(String name, byte[] content) {
        return Unchecked.get(() -> {
            Files.createDirectories(directory.resolve(name).getParent());
            return Files.write(directory.resolve(name), content);
        });
    }

    /** Returns the manifest. */
    Path putAof(String folder, byte[] base, String... lines) {
        put(folder + "/a.aof.1.base.rdb", base);
        put(folder + "/a.aof.1.incr.aof", commands(lines));
        return put(folder + "/a.aof.manifest", MANIFEST.getBytes(UTF_8));
    }

    /** The strings that export finds, as {@code key=value}. */
    static List<String> keysOf(Outcome export) {
        return Pattern.compile("\"key\": ?\"(.*?)\".*\"value\": ?\"(.*?)\"")
                .matcher(export.succeeded().text())
                .results()
                .map(line -> line.group(1) + "=" + line.group(2))
                .sorted()
                .toList();
    }

    static Outcome export(Object... arguments) {
        return run(Stream.concat(Stream.of("export"), Stream.of(arguments)).toArray());
    }

    private static byte[] withKeys(RdbBytes file, String... pairs) {
        for (String pair : pairs) {
            file.stringKey(pair.substring(0, pair.indexOf('=')), pair.substring(pair.indexOf('=') + 1));
        }
        return file.end().bytes();
    }
}
