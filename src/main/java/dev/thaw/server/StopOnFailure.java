package dev.thaw.server;

import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.BehaviorInterceptor;
import org.apache.pekko.actor.typed.TypedActorContext;

/** Ends the actor system when the actor that it wraps throws. */
final class StopOnFailure<M> extends BehaviorInterceptor<M, M> {
    StopOnFailure(Class<M> messageType) {
        super(messageType);
    }

    @Override
    public Behavior<M> aroundReceive(TypedActorContext<M> context, M message, ReceiveTarget<M> target) {
        try {
            return target.apply(context, message);
        } catch (RuntimeException bug) {
            context.asJava().getSystem().terminate();
            throw bug;
        }
    }
}
