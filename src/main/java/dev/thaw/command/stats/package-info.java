/** What a server counts and times about its own work. Begin with {@link dev.thaw.command.stats.Statistics}. */
@NullMarked
package dev.thaw.command.stats;

import org.jspecify.annotations.NullMarked;
