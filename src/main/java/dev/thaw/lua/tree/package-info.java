/**
 * Lua code as a tree whose nodes run themselves, with every variable resolved to a slot. Begin with
 * {@link dev.thaw.lua.tree.Closure}. A tree holds no state, so one can be run any number of times.
 */
@NullMarked
package dev.thaw.lua.tree;

import org.jspecify.annotations.NullMarked;
