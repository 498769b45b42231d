package dev.thaw.backup;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;

/** Lists files in a sentence. */
final class Names {
    private static final int MAX_LISTED = 8;

    private Names() {}

    static String within(Path folder, List<Path> files) {
        String listed = files.stream()
                .limit(MAX_LISTED)
                .map(file -> file.startsWith(folder) ? folder.relativize(file) : file)
                .map(file -> file.toString().replaceAll("\\p{Cc}", "?"))
                .collect(Collectors.joining(", "));
        return files.size() > MAX_LISTED ? listed + " and " + (files.size() - MAX_LISTED) + " more" : listed;
    }
}
