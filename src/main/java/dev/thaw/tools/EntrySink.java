package dev.thaw.tools;

import dev.thaw.bytes.Bytes;
import dev.thaw.rdb.Entry;
import dev.thaw.rdb.dialect.ModuleAux;
import java.io.IOException;

/** Takes the keys, function libraries, scripts and module data of snapshots, in the order in which they are read. */
interface EntrySink {
    void key(Entry entry) throws IOException, ToolException;

    default void library(Bytes source) throws IOException, ToolException {}

    default void script(Bytes source) throws IOException {}

    default void moduleData(ModuleAux data) throws IOException, ToolException {}

    default void finish() throws IOException, ToolException {}
}
