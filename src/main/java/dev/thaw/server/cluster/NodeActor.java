package dev.thaw.server.cluster;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.pekko.Done;
import org.apache.pekko.actor.DeadLetterSuppression;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.PostStop;
import org.apache.pekko.actor.typed.javadsl.BehaviorBuilder;
import org.apache.pekko.actor.typed.javadsl.Behaviors;

/** Takes the steps of a {@link NodeAgent}, on a thread of its own. */
final class NodeActor {
    sealed interface Message extends DeadLetterSuppression {}

    record Step() implements Message {}

    /** Stops the node's cluster system, and takes no steps until {@link Resume}. */
    record Suspend(boolean politely, CompletableFuture<Done> outcome) implements Message {}

    record Resume() implements Message {}

    record Stop() implements Message {}

    private NodeActor() {}

    /** @param isStepAsked is set by whoever sends a {@link Step}, so that there is never more than one in the mailbox */
    static Behavior<Message> create(NodeAgent agent, AtomicBoolean isStepAsked) {
        return Behaviors.withTimers(timers -> {
            timers.startSingleTimer(new Step(), Duration.ZERO);
            return base(agent)
                    .onMessage(Step.class, message -> {
                        isStepAsked.set(false);
                        timers.startSingleTimer(new Step(), agent.step());
                        return Behaviors.same();
                    })
                    .onMessage(Suspend.class, message -> {
                        timers.cancelAll();
                        agent.stop(message.politely());
                        message.outcome().complete(Done.done());
                        return suspended(agent, isStepAsked);
                    })
                    .build();
        });
    }

    private static Behavior<Message> suspended(NodeAgent agent, AtomicBoolean isStepAsked) {
        return base(agent)
                .onMessage(Resume.class, message -> create(agent, isStepAsked))
                .onMessage(Suspend.class, message -> {
                    message.outcome().complete(Done.done());
                    return Behaviors.same();
                })
                .onAnyMessage(message -> Behaviors.same())
                .build();
    }

    private static BehaviorBuilder<Message> base(NodeAgent agent) {
        return Behaviors.receive(Message.class)
                .onMessage(Stop.class, message -> Behaviors.stopped())
                .onSignal(PostStop.class, signal -> {
                    agent.stop(false);
                    return Behaviors.same();
                });
    }
}
