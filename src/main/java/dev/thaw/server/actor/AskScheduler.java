package dev.thaw.server.actor;

import com.typesafe.config.Config;
import java.time.Duration;
import java.util.concurrent.ThreadFactory;
import org.apache.pekko.actor.Cancellable;
import org.apache.pekko.actor.Cancellable$;
import org.apache.pekko.actor.LightArrayRevolverScheduler;
import org.apache.pekko.event.LoggingAdapter;
import scala.concurrent.ExecutionContext;
import scala.concurrent.duration.FiniteDuration;

/**
 * Pekko's scheduler, but for the timeout of an ask that is never to time out. That timer would be queued for another
 * thread and cancelled with every read of a socket. Pekko makes this by its name in pekko.conf.
 */
public final class AskScheduler extends LightArrayRevolverScheduler {
    /** An ask must have a timeout. In an application's actor system this one is real. */
    public static final Duration NO_TIMEOUT = Duration.ofDays(30);

    private static final long NO_TIMEOUT_NANOS = NO_TIMEOUT.toNanos();

    public AskScheduler(Config config, LoggingAdapter log, ThreadFactory threads) {
        super(config, log, threads);
    }

    @Override
    public Cancellable scheduleOnce(FiniteDuration delay, Runnable task, ExecutionContext executor) {
        return delay.toNanos() == NO_TIMEOUT_NANOS
                ? Cancellable$.MODULE$.alreadyCancelled()
                : super.scheduleOnce(delay, task, executor);
    }
}
