/** Commands on HyperLogLogs, which are strings with the same bytes as Redis's. */
@NullMarked
package dev.thaw.family.data.hyperloglog;

import org.jspecify.annotations.NullMarked;
