package dev.thaw.command;

import dev.thaw.bytes.Bytes;
import dev.thaw.rdb.Metadata;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The Lua scripts and function libraries that the server holds, as source. */
public final class Scripts {
    private final Map<String, Bytes> bySha1 = new LinkedHashMap<>();
    private final List<Bytes> libraries = new ArrayList<>();

    public boolean contains(Bytes sha1) {
        return bySha1.containsKey(sha1.latin1().toLowerCase(Locale.ROOT));
    }

    public int scriptCount() {
        return bySha1.size();
    }

    public int libraryCount() {
        return libraries.size();
    }

    public List<Bytes> stored() {
        return List.copyOf(bySha1.values());
    }

    public List<Bytes> librarySources() {
        return List.copyOf(libraries);
    }

    public void flushScripts() {
        bySha1.clear();
    }

    public void flushLibraries() {
        libraries.clear();
    }

    void load(Metadata snapshot) {
        snapshot.scripts().forEach(source -> bySha1.put(sha1(source), source));
        libraries.clear();
        libraries.addAll(snapshot.functionLibraries());
    }

    private static String sha1(Bytes source) {
        try {
            return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-1").digest(source.toSharedArray()));
        } catch (NoSuchAlgorithmException impossible) {
            throw new AssertionError("Every JVM has SHA-1.", impossible);
        }
    }
}
