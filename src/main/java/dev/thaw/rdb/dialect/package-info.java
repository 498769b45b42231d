/**
 * What the ids of records mean to Redis, Valkey, Dragonfly and KeyDB, with a class for each. Begin with
 * {@link dev.thaw.rdb.dialect.Dialect}. A dialect reads layouts and hands what it finds to sinks; it keeps no data.
 */
@NullMarked
package dev.thaw.rdb.dialect;

import org.jspecify.annotations.NullMarked;
