package dev.thaw.server;

import com.typesafe.config.Config;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.apache.pekko.dispatch.DispatcherPrerequisites;
import org.apache.pekko.dispatch.ExecutorServiceConfigurator;
import org.apache.pekko.dispatch.ExecutorServiceFactory;

/** The two executors that put actors on the {@link SelectorThread}. Pekko makes them by the names in pekko.conf. */
public final class ServerExecutors {
    private ServerExecutors() {}

    /** One thread, which the other executor can recognise. */
    public static final class Selector extends ExecutorServiceConfigurator {
        public Selector(Config config, DispatcherPrerequisites prerequisites) {
            super(config, prerequisites);
        }

        @Override
        public ExecutorServiceFactory createExecutorServiceFactory(String id, ThreadFactory threads) {
            return () -> Executors.newSingleThreadExecutor(SelectorThread::new);
        }
    }

    /** Keeps on the selector's thread what starts there, and is an ordinary pool for the rest. Nothing may block it. */
    public static final class Inline extends ExecutorServiceConfigurator {
        public Inline(Config config, DispatcherPrerequisites prerequisites) {
            super(config, prerequisites);
        }

        @Override
        public ExecutorServiceFactory createExecutorServiceFactory(String id, ThreadFactory threads) {
            return () -> new InlinePool(threads);
        }
    }

    private static final class InlinePool extends ThreadPoolExecutor {
        private static final int THREADS = 2;

        private final Executor pool = super::execute;

        InlinePool(ThreadFactory threads) {
            super(THREADS, THREADS, 0, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), threads);
        }

        @Override
        public void execute(Runnable task) {
            if (Thread.currentThread() instanceof SelectorThread selector) {
                selector.runInline(task, pool);
            } else {
                pool.execute(task);
            }
        }
    }
}
