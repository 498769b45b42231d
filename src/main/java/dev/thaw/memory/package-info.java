/**
 * Keeps the heap from filling. Begin with {@link dev.thaw.memory.HeapGuard}; code that is about to allocate much asks a
 * {@link dev.thaw.memory.MemoryBudget} first. Uses no other package, so that every layer can ask.
 */
@NullMarked
package dev.thaw.memory;

import org.jspecify.annotations.NullMarked;
