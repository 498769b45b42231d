/** Serving in place: an index of where each key lies in a snapshot's files, and the checked reading of what lies there. */
@NullMarked
package dev.thaw.inplace;

import org.jspecify.annotations.NullMarked;
