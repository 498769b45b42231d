/**
 * The commands that set up replication, carry it on, and wait for it.
 */
@NullMarked
package dev.thaw.family.admin.replication;

import org.jspecify.annotations.NullMarked;
