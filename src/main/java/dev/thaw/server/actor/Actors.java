package dev.thaw.server.actor;

import static java.util.Objects.requireNonNull;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigValueFactory;
import dev.thaw.memory.HeapGuard;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.pekko.Done;
import org.apache.pekko.actor.CoordinatedShutdown;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.DispatcherSelector;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.stream.Materializer;
import org.slf4j.LoggerFactory;

/** Where one server's actors and streams run: in a system of its own, or as guests in another's. */
public final class Actors implements AutoCloseable {
    private static final Duration STOP_TIMEOUT = Duration.ofMillis(800);

    private final ActorSystem<?> system;
    private final boolean isOwn;
    private final HeapGuard heap;
    private final Materializer streams;
    private final CompletableFuture<Done> crashed = new CompletableFuture<>();

    /** @param ioThreads the number of selectors, which a host's system settles for itself */
    public Actors(Optional<ActorSystem<?>> host, HeapGuard heap, int ioThreads) {
        this.heap = heap;
        this.isOwn = host.isEmpty();
        this.system = host.orElseGet(() -> ownSystem(ioThreads));
        this.streams = isOwn ? Materializer.matFromSystem(system) : Materializer.createMaterializer(system);
        if (isOwn) {
            // A system that is dying of a fatal error may never finish, so the first phase of its shutdown counts as
            // the crash.
            CoordinatedShutdown.get(system)
                    .addTask(CoordinatedShutdown.PhaseBeforeServiceUnbind(), "thaw-crash", () -> {
                        crash();
                        return CompletableFuture.completedFuture(Done.done());
                    });
            system.getWhenTerminated().thenRunAsync(this::crash, Runnable::run);
        }
    }

    public static void prepare() {
        requireNonNull(Own.CONFIG);
    }

    private static ActorSystem<?> ownSystem(int ioThreads) {
        Config config =
                Own.CONFIG.get().withValue("pekko.io.tcp.nr-of-selectors", ConfigValueFactory.fromAnyRef(ioThreads));
        return ActorSystem.create(Behaviors.empty(), "thaw", Own.CONFIG.setupWith(config));
    }

    public ActorSystem<?> system() {
        return system;
    }

    public Materializer streams() {
        return streams;
    }

    /** The guard of the heap that the actors and streams share. */
    public HeapGuard heap() {
        return heap;
    }

    /** Completes exceptionally if an actor or the actor system dies; never normally. */
    public CompletableFuture<Done> crashed() {
        return crashed;
    }

    /** Starts an actor on its role's dispatcher in pekko.conf. A host's system has none of those, so there it gets the blocking one. */
    public <M> ActorRef<M> spawn(Class<M> messageType, Behavior<M> behavior, String role) {
        return system.systemActorOf(
                Behaviors.intercept(() -> new CrashInterceptor<>(messageType, this::crash), behavior),
                "thaw-" + role + "-"
                        + Long.toHexString(ThreadLocalRandom.current().nextLong()),
                isOwn ? DispatcherSelector.fromConfig("thaw-" + role + "-dispatcher") : DispatcherSelector.blocking());
    }

    @Override
    public void close() {
        if (isOwn) {
            system.terminate();
            awaitBriefly(system.getWhenTerminated());
        } else {
            streams.shutdown();
        }
    }

    /** Waits a short while for one step of stopping the server. A step that fails or is late is only logged. */
    public static void awaitBriefly(CompletionStage<?> step) {
        try {
            step.toCompletableFuture().get(STOP_TIMEOUT.toMillis(), TimeUnit.MILLISECONDS);
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
        } catch (ExecutionException | TimeoutException unfinished) {
            LoggerFactory.getLogger(Actors.class).debug("A step of stopping did not finish.", unfinished);
        }
    }

    /** Fails {@link #crashed}, upon which the server rescues its data and closes. */
    public void crash() {
        crashed.completeExceptionally(new ServerException(
                "The server has stopped on an error that its log shows; if memory ran out, raise -Xmx in JAVA_OPTS.",
                true));
    }

    // A holder, so that a server in an application's system parses no configuration.
    private static final class Own {
        static final PekkoConfig CONFIG = PekkoConfig.withoutCluster(Actors.class, "pekko.conf");
    }
}
