/** Users and their rights, as Redis's ACL has them. Begin with {@link dev.thaw.command.access.Users}. It knows commands only by name and category. */
@NullMarked
package dev.thaw.command.access;

import org.jspecify.annotations.NullMarked;
