/** Argument forms and replies that several families of commands have in common, each written once. */
@NullMarked
package dev.thaw.command.shared;

import org.jspecify.annotations.NullMarked;
