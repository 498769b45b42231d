/** Commands on streams and their consumer groups. */
@NullMarked
package dev.thaw.family.data.stream;

import org.jspecify.annotations.NullMarked;
