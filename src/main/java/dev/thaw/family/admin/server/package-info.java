/** Commands about the server as a whole: its databases, settings, figures and command table. */
@NullMarked
package dev.thaw.family.admin.server;

import org.jspecify.annotations.NullMarked;
