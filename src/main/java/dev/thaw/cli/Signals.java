package dev.thaw.cli;

import java.lang.reflect.Proxy;
import java.util.List;

/**
 * Handles SIGTERM and SIGINT for a graceful shutdown. A shutdown hook could neither cancel the exit nor make its status
 * 0.
 */
final class Signals {
    private Signals() {}

    // Installs the handler by reflection, because naming sun.misc.Signal draws a warning that cannot be suppressed.
    static void onStop(Runnable action) {
        try {
            Class<?> signal = Class.forName("sun.misc.Signal");
            Class<?> handlerType = Class.forName("sun.misc.SignalHandler");

            Object handler = Proxy.newProxyInstance(
                    Signals.class.getClassLoader(), new Class<?>[] {handlerType}, (proxy, method, arguments) -> {
                        action.run();
                        return null;
                    });
            for (String name : List.of("TERM", "INT")) {
                signal.getMethod("handle", signal, handlerType)
                        .invoke(null, signal.getConstructor(String.class).newInstance(name), handler);
            }
        } catch (ReflectiveOperationException unavailable) {
            System.err.println("This JVM does not let Thaw take signals, so stopping it will not give exit status 0.");
        }
    }
}
