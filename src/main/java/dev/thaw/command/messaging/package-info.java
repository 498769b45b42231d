/** Commands that publish messages and subscribe to them. */
@NullMarked
package dev.thaw.command.messaging;

import org.jspecify.annotations.NullMarked;
