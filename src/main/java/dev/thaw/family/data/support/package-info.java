/** Argument forms and replies that several families of commands have in common, each written once. */
@NullMarked
package dev.thaw.family.data.support;

import org.jspecify.annotations.NullMarked;
