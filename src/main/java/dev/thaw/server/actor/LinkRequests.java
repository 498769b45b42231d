package dev.thaw.server.actor;

import dev.thaw.engine.EngineControl;
import dev.thaw.replication.PrimaryState;

/** Carries out a {@link LinkRequest} on the keyspace's thread. */
final class LinkRequests {
    private LinkRequests() {}

    static void apply(LinkRequest request, PrimaryState primary, EngineControl control) {
        if (request instanceof LinkRequest.PrepareSync prepare) {
            prepare.replyTo().tell(primary.prepareSync());
        } else if (request instanceof LinkRequest.HandOverRefused) {
            primary.handOverRefused();
        } else if (request instanceof LinkRequest.BeginTransfer) {
            primary.beginTransfer();
        } else if (request instanceof LinkRequest.Transferred progress) {
            primary.setTransferredBytes(progress.bytes());
        } else if (request instanceof LinkRequest.BeginSnapshotLoad begin) {
            control.beginFullSyncLoad(begin.load(), primary, begin.position());
        } else if (request instanceof LinkRequest.Attach attach) {
            attach(attach, primary);
        } else if (request instanceof LinkRequest.Detach) {
            primary.detach();
        } else {
            throw new AssertionError(request);
        }
    }

    /** The link gets its reply even if attaching throws, since it would otherwise never try again. */
    private static void attach(LinkRequest.Attach request, PrimaryState primary) {
        boolean attached = false;
        try {
            attached = primary.attach(request.connection(), request.replicationId());
        } finally {
            request.replyTo().tell(attached);
        }
    }
}
