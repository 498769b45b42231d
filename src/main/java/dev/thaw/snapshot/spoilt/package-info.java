/**
 * Names a snapshot that was spoilt on its way, as by a text decoder, and restores it where its checksum proves the
 * result. Begin with {@link SpoiltSnapshot}. Knows a snapshot's header and trailer, and nothing of its records.
 */
@NullMarked
package dev.thaw.snapshot.spoilt;

import org.jspecify.annotations.NullMarked;
