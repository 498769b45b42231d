package dev.thaw.server.actor;

import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.BehaviorInterceptor;
import org.apache.pekko.actor.typed.TypedActorContext;

/** Reports any exception from the actor that it wraps. The server must then end, or clients would wait for ever. */
final class CrashInterceptor<M> extends BehaviorInterceptor<M, M> {
    private final Runnable onFailure;

    CrashInterceptor(Class<M> messageType, Runnable onFailure) {
        super(messageType);
        this.onFailure = onFailure;
    }

    @Override
    public Behavior<M> aroundReceive(TypedActorContext<M> context, M message, ReceiveTarget<M> target) {
        try {
            return target.apply(context, message);
        } catch (RuntimeException | Error bug) {
            onFailure.run();
            throw bug;
        }
    }
}
