package dev.thaw.server.cluster;

import dev.thaw.cluster.control.NodeStore;
import dev.thaw.cluster.map.Ballot;
import dev.thaw.cluster.map.ClusterText;
import dev.thaw.platform.Disk;
import java.io.IOException;
import org.apache.pekko.actor.AbstractActor;
import org.apache.pekko.actor.typed.javadsl.Receive;
import org.apache.pekko.cluster.ddata.DurableStore;
import org.apache.pekko.cluster.ddata.Key;
import org.apache.pekko.cluster.ddata.LWWRegister;
import org.apache.pekko.cluster.ddata.LWWRegisterKey;
import org.apache.pekko.cluster.ddata.SelfUniqueAddress;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Distributed Data's durable store, over the node's one small file. The replicator speaks to it in classic messages. */
final class RegisterStore extends AbstractActor {
    static final Key<LWWRegister<String>> TERM = LWWRegisterKey.create("term");
    static final Key<LWWRegister<String>> BALLOT = LWWRegisterKey.create("ballot");

    private static final Logger LOG = LoggerFactory.getLogger(RegisterStore.class);

    private final NodeStore store;
    private final SelfUniqueAddress self;
    private final Runnable onNewBallot;

    RegisterStore(NodeStore store, SelfUniqueAddress self, Runnable onNewBallot) {
        this.store = store;
        this.self = self;
        this.onNewBallot = onNewBallot;
    }

    /** A register whose clock is the given stamp, and never the time. */
    static LWWRegister<String> register(SelfUniqueAddress self, long stamp, String value) {
        return LWWRegister.create(self, value, (unused, same) -> stamp);
    }

    @Override
    public Receive createReceive() {
        return receiveBuilder()
                .matchEquals(DurableStore.LoadAll$.MODULE$, message -> load())
                .match(DurableStore.Store.class, this::keep)
                .build();
    }

    private void load() {
        Ballot ballot = store.ballot();
        getSender()
                .tell(
                        new DurableStore.LoadData(new scala.collection.immutable.Map.Map2<>(
                                TERM.id(), new DurableStore.DurableDataEnvelope(register(self, store.term(), "")),
                                BALLOT.id(),
                                        new DurableStore.DurableDataEnvelope(
                                                register(self, ballot.stamp(), ClusterText.of(ballot))))),
                        getSelf());
        getSender().tell(DurableStore.LoadAllCompleted$.MODULE$, getSelf());
    }

    // A quorum read stores what it has read, so most of these change nothing.
    private void keep(DurableStore.Store message) {
        LWWRegister<?> register = (LWWRegister<?>) message.data().data();
        boolean isKept = true;
        try {
            if (message.key().equals(TERM.id())) {
                store.merge(register.timestamp());
            } else if (register.timestamp() > store.ballot().stamp()) {
                store.merge(ClusterText.parseBallot(register.getValue().toString()));
                onNewBallot.run();
            }
        } catch (IOException cause) {
            LOG.error("Cannot save the cluster's map: {}.", Disk.explain(cause));
            isKept = false;
        }
        if (message.reply().isDefined()) {
            DurableStore.StoreReply reply = message.reply().get();
            reply.replyTo().tell(isKept ? reply.successMsg() : reply.failureMsg(), getSelf());
        }
    }
}
