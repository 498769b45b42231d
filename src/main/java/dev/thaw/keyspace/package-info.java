/**
 * The keys and their deadlines. Begin with {@link dev.thaw.keyspace.Database}, the one gate through which commands read
 * and change them. It all belongs to one thread, and knows neither clients nor files.
 */
@NullMarked
package dev.thaw.keyspace;

import org.jspecify.annotations.NullMarked;
