/**
 * Users and their rights, as Redis's ACL has them. Begin with {@link dev.thaw.acl.Users}. It knows commands only by
 * name and category.
 */
@NullMarked
package dev.thaw.acl;

import org.jspecify.annotations.NullMarked;
