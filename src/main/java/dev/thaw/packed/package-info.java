/**
 * Containers that pack their elements into one array. {@link dev.thaw.packed.Listpack} and
 * {@link dev.thaw.packed.IntSet} have the same layout in memory as in a snapshot, so loading one is a check and no
 * more. The older ziplist and zipmap are only ever converted.
 */
@NullMarked
package dev.thaw.packed;

import org.jspecify.annotations.NullMarked;
