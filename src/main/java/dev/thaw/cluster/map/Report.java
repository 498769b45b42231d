package dev.thaw.cluster.map;

import java.util.Map;

/**
 * What a node tells the coordinator, whenever that changes and again with each renewal of its lease.
 *
 * @param epoch that of the map that the node has applied
 * @param position a replica's, once it has stopped following a failed primary, so that it can grow no more
 * @param imported for each move whose keys are safe on this target, its replication offset at that point
 * @param failedMoves for each move that this node has given up, the reason
 * @param handedOver the epoch of the handover whose replica has every write of this primary, or 0
 * @param isPurged whether the node holds no keys but those of the slots that it owns or is importing
 * @param backupBytes the size of the backup that it has been given to restore, or 0
 */
public record Report(
        Identity identity,
        long epoch,
        Position position,
        Map<String, Long> imported,
        Map<String, String> failedMoves,
        long handedOver,
        boolean isPurged,
        Holding holding,
        long backupBytes) {
    /** What a node has, which after a restart is what its own files had. */
    public enum Holding {
        LOADING,
        NOTHING,
        KEYS
    }

    public Report withBackupBytes(long bytes) {
        return new Report(identity, epoch, position, imported, failedMoves, handedOver, isPurged, holding, bytes);
    }

    public static Report first(Identity identity) {
        return new Report(identity, 0, Position.NONE, Map.of(), Map.of(), 0, false, Holding.LOADING, 0);
    }
}
