package dev.thaw.rdb.writer;

import dev.thaw.bytes.Bytes;
import dev.thaw.rdb.dialect.ModuleAux;
import java.util.List;
import java.util.Map;

/** What a snapshot is to hold besides its keys. */
public record RdbAuxData(
        Map<String, Object> fields, List<Bytes> scripts, List<Bytes> functionLibraries, List<ModuleAux> moduleData) {}
