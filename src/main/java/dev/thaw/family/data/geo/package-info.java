/** Commands on places. They are the members of a sorted set, each with its geohash as its score. */
@NullMarked
package dev.thaw.family.data.geo;

import org.jspecify.annotations.NullMarked;
