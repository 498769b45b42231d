package dev.thaw.server.net;

import com.typesafe.config.Config;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.apache.pekko.dispatch.DispatcherPrerequisites;
import org.apache.pekko.dispatch.ExecutorServiceConfigurator;
import org.apache.pekko.dispatch.ExecutorServiceFactory;
import org.jspecify.annotations.Nullable;

/** The executors that put actors on the {@link SelectorThread}. Pekko makes them by the names in pekko.conf. */
public final class ServerExecutors {
    private ServerExecutors() {}

    /** Runs each of Pekko's selectors on a {@link SelectorThread}, which {@link Inline} recognises by its class. */
    public static final class Selector extends ExecutorServiceConfigurator {
        private final int selectors;

        public Selector(Config config, DispatcherPrerequisites prerequisites) {
            super(config, prerequisites);
            selectors = prerequisites.settings().config().getInt("pekko.io.tcp.nr-of-selectors");
        }

        @Override
        public ExecutorServiceFactory createExecutorServiceFactory(String id, ThreadFactory threads) {
            // Pekko's own threads end the actor system on a fatal error, and this one must too.
            ThreadFactory selector =
                    body -> new SelectorThread(body, threads.newThread(body).getUncaughtExceptionHandler());
            return () ->
                    new ThreadPoolExecutor(
                            selectors, selectors, 0, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), selector) {
                        @Override
                        protected void afterExecute(Runnable task, @Nullable Throwable failure) {
                            ((SelectorThread) Thread.currentThread()).endPass();
                        }
                    };
        }
    }

    /** Runs a task on the selector thread if it is submitted there, and otherwise on a thread of its own. Nothing may block it. */
    public static final class Inline extends ExecutorServiceConfigurator {
        private final boolean afterPass;

        public Inline(Config config, DispatcherPrerequisites prerequisites) {
            super(config, prerequisites);
            afterPass = config.getBoolean("after-pass");
        }

        @Override
        public ExecutorServiceFactory createExecutorServiceFactory(String id, ThreadFactory threads) {
            return () -> new InlinePool(threads, afterPass);
        }
    }

    private static final class InlinePool extends ThreadPoolExecutor {
        private final Executor pool = super::execute;
        private final boolean afterPass;

        InlinePool(ThreadFactory threads, boolean afterPass) {
            super(1, 1, 0, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), threads);
            this.afterPass = afterPass;
        }

        @Override
        public void execute(Runnable task) {
            if (!(Thread.currentThread() instanceof SelectorThread selector)) {
                pool.execute(task);
            } else if (afterPass) {
                selector.runAfterPass(task, pool);
            } else {
                selector.runNow(task, pool);
            }
        }
    }
}
