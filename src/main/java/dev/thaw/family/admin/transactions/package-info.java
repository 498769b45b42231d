/** Commands that run other commands together, with nothing in between. */
@NullMarked
package dev.thaw.family.admin.transactions;

import org.jspecify.annotations.NullMarked;
