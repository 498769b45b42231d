package dev.thaw.persistence;

import java.nio.file.Path;

/** A file of an AOF cannot be read beyond some place. */
final class AofDamage extends Exception {
    private static final long serialVersionUID = 1L;

    /** @param problem a sentence without its remedy or full stop */
    AofDamage(String problem) {
        super(problem);
    }

    static AofDamage at(Path file, String place, String cause) {
        return new AofDamage(file + " is damaged at " + place + ": " + cause);
    }
}
