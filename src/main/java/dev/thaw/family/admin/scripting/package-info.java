/** Commands on Lua scripts and function libraries. */
@NullMarked
package dev.thaw.family.admin.scripting;

import org.jspecify.annotations.NullMarked;
