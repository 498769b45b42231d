/** What a server counts and times about its own work. Begin with {@link dev.thaw.stats.Statistics}. */
@NullMarked
package dev.thaw.stats;

import org.jspecify.annotations.NullMarked;
