/** Commands on Lua scripts and function libraries. */
@NullMarked
package dev.thaw.command.scripting;

import org.jspecify.annotations.NullMarked;
