package dev.thaw.benchmark;

import java.time.Duration;
import java.util.Locale;

/** Aims one workload at a loopback port and prints the rate each second, for use under a profiler. It writes to that server. */
public final class Drive {
    private Drive() {}

    public static void main(String[] arguments) {
        if (arguments.length != 5) {
            throw new IllegalArgumentException("The arguments are PORT WORKLOAD CLIENTS PIPELINE SECONDS.");
        }
        int port = number("PORT", arguments[0], 65_535);
        Workload workload = Names.constant(Workload.class, arguments[1]);
        int clients = number("CLIENTS", arguments[2], 1000);
        int pipeline = number("PIPELINE", arguments[3], 1000);
        int seconds = number("SECONDS", arguments[4], 600);
        workload.prepare(port);
        try (LoadGenerator generator = new LoadGenerator(port, clients, workload.requests())) {
            for (int second = 0; second < seconds; second++) {
                LoadGenerator.Run run = generator.run(pipeline, Duration.ofSeconds(1));
                System.out.printf(
                        Locale.ROOT, "%,.0f a second, generator %.0f%% busy%n", run.perSecond(), run.busyPercent());
            }
        }
    }

    private static int number(String name, String word, int most) {
        int number = Integer.parseInt(word);
        if (number < 1 || number > most) {
            throw new IllegalArgumentException(name + " must be from 1 to " + most + ".");
        }
        return number;
    }
}
