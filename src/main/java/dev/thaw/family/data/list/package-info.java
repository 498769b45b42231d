/** Commands on lists. */
@NullMarked
package dev.thaw.family.data.list;

import org.jspecify.annotations.NullMarked;
