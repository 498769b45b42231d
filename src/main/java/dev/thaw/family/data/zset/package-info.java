/** Commands on sorted sets. */
@NullMarked
package dev.thaw.family.data.zset;

import org.jspecify.annotations.NullMarked;
