/** Commands about a client's own connection, and about other clients. */
@NullMarked
package dev.thaw.family.admin.connection;

import org.jspecify.annotations.NullMarked;
