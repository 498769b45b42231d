/** The commands of cluster mode. */
@NullMarked
package dev.thaw.family.admin.cluster;

import org.jspecify.annotations.NullMarked;
