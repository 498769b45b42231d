/**
 * Tries to make real servers with small heaps die, lose a write or disagree. Begin with {@code StressIT}. Requests are
 * generated as they are sent and replies summed as they are read, so the test's own heap stays small.
 */
@NullMarked
package dev.thaw.stress;

import org.jspecify.annotations.NullMarked;
