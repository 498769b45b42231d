/**
 * What the bytes of an RDB snapshot or a DUMP payload mean. Begin with {@link dev.thaw.rdb.RdbReader}. Works on byte
 * streams and values alone, and knows nothing of where they come from.
 */
@NullMarked
package dev.thaw.rdb;

import org.jspecify.annotations.NullMarked;
