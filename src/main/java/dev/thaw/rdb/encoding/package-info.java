/**
 * What every dialect's records are made of: bytes with a running checksum, lengths, strings and compression. Begin with
 * {@link dev.thaw.rdb.encoding.RdbInput}. No declared size is given memory before the input has shown that it is true.
 */
@NullMarked
package dev.thaw.rdb.encoding;

import org.jspecify.annotations.NullMarked;
