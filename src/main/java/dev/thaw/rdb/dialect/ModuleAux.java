package dev.thaw.rdb.dialect;

import dev.thaw.bytes.Bytes;

/**
 * A module's data that belongs to no key.
 *
 * @param payload the record's bytes, from the module's id to the end tag
 */
public record ModuleAux(String module, boolean beforeKeys, Bytes payload) {}
