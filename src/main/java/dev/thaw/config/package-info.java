/**
 * The settings. Each is declared once in {@link dev.thaw.config.Directives}, under the name that Redis has for it, and
 * that declaration serves the configuration file, the flags, the help text and CONFIG alike.
 */
@NullMarked
package dev.thaw.config;

import org.jspecify.annotations.NullMarked;
