/**
 * What a key can hold. Begin with {@link dev.thaw.value.Value}. A small collection is packed into one array and turns
 * into a real structure when it outgrows that. Nothing here does I/O or reads a clock, and nothing is thread-safe.
 */
@NullMarked
package dev.thaw.value;

import org.jspecify.annotations.NullMarked;
