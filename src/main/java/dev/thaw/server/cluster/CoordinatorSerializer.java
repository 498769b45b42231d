package dev.thaw.server.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.thaw.cluster.map.ClusterText;
import java.io.NotSerializableException;
import org.apache.pekko.actor.ExtendedActorSystem;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorRefResolver;
import org.apache.pekko.actor.typed.javadsl.Adapter;
import org.apache.pekko.serialization.SerializerWithStringManifest;

/** Sends the coordinator's messages as a line with the address to reply to, and then {@link ClusterText}. Pekko makes it by its name in cluster.conf. */
public final class CoordinatorSerializer extends SerializerWithStringManifest {
    private static final int IDENTIFIER = 0x54686177; // "Thaw"
    private static final String HEAR = "hear 1";
    private static final String ASK = "ask 1";

    private final ExtendedActorSystem system;

    public CoordinatorSerializer(ExtendedActorSystem system) {
        this.system = system;
    }

    @Override
    public int identifier() {
        return IDENTIFIER;
    }

    @Override
    public String manifest(Object message) {
        return message instanceof CoordinatorActor.Hear ? HEAR : ASK;
    }

    @Override
    public byte[] toBinary(Object message) {
        if (message instanceof CoordinatorActor.Hear hear) {
            return encode(hear.replyTo(), ClusterText.of(hear.report()));
        }
        CoordinatorActor.Ask ask = (CoordinatorActor.Ask) message;
        return encode(ask.replyTo(), ClusterText.of(ask.change()));
    }

    @Override
    public Object fromBinary(byte[] bytes, String manifest) throws NotSerializableException {
        String[] parts = new String(bytes, UTF_8).split("\n", 2);
        ActorRef<String> replyTo = resolver().resolveActorRef(parts[0]);
        return switch (manifest) {
            case HEAR -> new CoordinatorActor.Hear(ClusterText.parseReport(parts[1]), replyTo);
            case ASK -> new CoordinatorActor.Ask(ClusterText.parseChange(parts[1]), replyTo);
            default -> throw new NotSerializableException(manifest);
        };
    }

    private byte[] encode(ActorRef<String> replyTo, String text) {
        return (resolver().toSerializationFormat(replyTo) + "\n" + text).getBytes(UTF_8);
    }

    private ActorRefResolver resolver() {
        return ActorRefResolver.get(Adapter.toTyped(system));
    }
}
