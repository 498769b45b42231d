/** Commands about the server as a whole: its databases, settings, figures and command table. */
@NullMarked
package dev.thaw.command.admin;

import org.jspecify.annotations.NullMarked;
