/**
 * AUTH and ACL: logging in, and managing users and their rights.
 */
@NullMarked
package dev.thaw.family.admin.acl;

import org.jspecify.annotations.NullMarked;
