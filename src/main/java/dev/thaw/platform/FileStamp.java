package dev.thaw.platform;

import java.nio.file.Path;

/** Enough about a file to notice that someone has changed or replaced it. */
public record FileStamp(Path file, long size, long modifiedMillis) {
    public static FileStamp of(Path file) {
        return new FileStamp(file, file.toFile().length(), file.toFile().lastModified());
    }

    public boolean isCurrent() {
        return equals(of(file));
    }
}
