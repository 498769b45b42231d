/** Commands that publish messages and subscribe to them. */
@NullMarked
package dev.thaw.family.admin.pubsub;

import org.jspecify.annotations.NullMarked;
