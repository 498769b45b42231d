package dev.thaw.cluster.map;

/**
 * A replica's request to replace its primary.
 *
 * @param epoch that of the map that recorded it, by which it is known
 * @param isForced whether the primary is fenced off, instead of being asked to hand over its last writes
 */
public record Handover(String primary, String replica, long epoch, boolean isForced) {}
