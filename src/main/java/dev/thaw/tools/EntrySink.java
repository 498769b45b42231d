package dev.thaw.tools;

import dev.thaw.bytes.Bytes;
import dev.thaw.rdb.Entry;
import dev.thaw.rdb.dialect.ModuleAux;
import java.io.IOException;
import java.time.Instant;
import java.util.Optional;

/** Takes the keys, function libraries, scripts and module data of snapshots, in the order in which they are read. */
interface EntrySink {
    /** Comes before the content of each snapshot, with the time at which it was taken, if it says. */
    default void begin(Optional<Instant> takenAt) {}

    void key(Entry entry) throws IOException, ToolException;

    default void library(Bytes source) throws IOException, ToolException {}

    default void script(Bytes source) throws IOException {}

    default void moduleData(ModuleAux data) throws IOException, ToolException {}

    default void finish() throws IOException, ToolException {}
}
