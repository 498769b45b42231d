package dev.thaw.command.events;

import dev.thaw.bytes.Bytes;
import dev.thaw.keyspace.Database;

/** A key in one database. */
record DatabaseKey(Database db, Bytes key) {}
