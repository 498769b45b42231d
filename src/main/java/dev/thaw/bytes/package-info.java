/**
 * Byte strings and the text forms that Redis gives them: integers, doubles, globs and quoted words. Begin with
 * {@link dev.thaw.bytes.Bytes}. Everything else builds on this package, which depends on no other.
 */
@NullMarked
package dev.thaw.bytes;

import org.jspecify.annotations.NullMarked;
