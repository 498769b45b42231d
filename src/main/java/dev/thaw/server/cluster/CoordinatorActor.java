package dev.thaw.server.cluster;

import dev.thaw.cluster.control.Coordinator;
import dev.thaw.cluster.control.Registers;
import dev.thaw.cluster.map.Change;
import dev.thaw.cluster.map.Report;
import dev.thaw.command.CommandException;
import java.security.SecureRandom;
import java.time.Duration;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.Behaviors;

/** The cluster singleton, which runs the {@link Coordinator} on the oldest member. It waits for quorums, so it has a thread to itself. */
final class CoordinatorActor {
    sealed interface Message {}

    /** A message that may come from another node. */
    sealed interface Remote extends Message {}

    /** The answer is the id of the coordinator's cluster, or empty while it knows of none. */
    record Hear(Report report, ActorRef<String> replyTo) implements Remote {}

    /** The answer is as in RESP: the epoch of the map with the change, or a minus and the error. */
    record Ask(Change change, ActorRef<String> replyTo) implements Remote {}

    private record Step() implements Message {}

    private CoordinatorActor() {}

    static Behavior<Message> create(Registers registers, BusSettings bus) {
        return Behaviors.withTimers(timers -> {
            Coordinator coordinator = new Coordinator(
                    registers,
                    new Coordinator.Founding(bus.seeds(), bus.replicasEach()),
                    bus.timing(),
                    System::nanoTime,
                    new SecureRandom());
            timers.startSingleTimer(new Step(), Duration.ZERO);
            // A step is always asked for by a timer, so that steps never pile up behind one that waits for a quorum.
            return Behaviors.receive(Message.class)
                    .onMessage(Step.class, message -> {
                        coordinator.step();
                        timers.startSingleTimer(new Step(), bus.timing().step());
                        return Behaviors.same();
                    })
                    .onMessage(Hear.class, message -> {
                        message.replyTo()
                                .tell(registers.localBallot().clusterId().orElse(""));
                        if (coordinator.hear(message.report())) {
                            timers.startSingleTimer(new Step(), Duration.ZERO);
                        }
                        return Behaviors.same();
                    })
                    .onMessage(Ask.class, message -> {
                        message.replyTo().tell(answer(coordinator, message.change()));
                        return Behaviors.same();
                    })
                    .build();
        });
    }

    private static String answer(Coordinator coordinator, Change change) {
        try {
            return String.valueOf(coordinator.request(change));
        } catch (CommandException refusal) {
            return "-" + refusal.getMessage();
        }
    }
}
