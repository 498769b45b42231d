package dev.thaw.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.testing.Reply;
import dev.thaw.testing.RespClient;
import dev.thaw.testing.ServerProcess;
import dev.thaw.testing.Unchecked;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/** From launch to the first reply that needs the data, and the memory held then. */
final class Launching {
    private record Launch(double seconds, double megabytes, String answers) {}

    private final Plan plan;
    private final int rounds;
    private final boolean inMemory;
    private final boolean inPlace;
    private final Table table;

    private Launching(Plan plan, String subject, int rounds, boolean inMemory, boolean inPlace) {
        this.plan = plan;
        this.rounds = rounds;
        this.inMemory = inMemory;
        this.inPlace = inPlace;
        table = new Table(subject, plan.contenders());
    }

    static void measure(Plan plan) {
        Launching launching = new Launching(
                plan,
                "Loading",
                3,
                plan.parts().contains(Plan.Part.LOADING),
                plan.parts().contains(Plan.Part.IN_PLACE));
        launching.measure(Optional.empty());
        launching.measure(Optional.of(DataSet.STRINGS));
        launching.measure(Optional.of(DataSet.MIXED));
    }

    static void measureAtScale(Plan plan) {
        new Launching(plan, "Scale", 1, true, true).measure(Optional.of(DataSet.MIXED_TENFOLD));
    }

    private void measure(Optional<DataSet> data) {
        String title = data.map(DataSet::toString).orElse("no snapshot");
        Row opening = Row.cost("First reply in place, " + title, "%.2f s");
        Row loading = Row.cost("First reply after a load, " + title, "%.2f s");
        Row memory = Row.cost("Resident memory after a load, " + title, "%,.0f MB");
        boolean opens = inPlace && data.isPresent() && plan.wants(opening);
        boolean loads = inMemory && (plan.wants(loading) || plan.wants(memory));
        if (!opens && !loads) {
            return;
        }
        String key = data.map(DataSet::sampleKey).orElse("any");
        Set<String> answers = new HashSet<>();
        plan.inRounds(rounds, () -> {
            for (Contender contender : plan.contenders()) {
                if (loads || contender.isPeer()) {
                    Optional<Path> file = data.map(DataSet::file);
                    Launch launch = launch(() -> contender.start(file), key);
                    loading.add(contender, launch.seconds());
                    memory.add(contender, launch.megabytes());
                    answers.add(launch.answers());
                    if (contender.isPeer()) {
                        opening.add(contender, launch.seconds());
                    }
                }
                if (opens && !contender.isPeer()) {
                    Path file = data.orElseThrow().file();
                    Launch launch = launch(() -> contender.openInPlace(file), key);
                    opening.add(contender, launch.seconds());
                    answers.add(launch.answers());
                }
            }
        });
        assertThat(answers).hasSize(1);
        if (opens) {
            table.print(opening);
        }
        if (loads) {
            table.print(loading);
            table.print(memory);
        }
    }

    private static Launch launch(Supplier<ServerProcess> launcher, String key) {
        long start = System.nanoTime();
        try (ServerProcess server = launcher.get()) {
            Reply first = FirstReply.await(server, key);
            double seconds = (System.nanoTime() - start) / 1e9;
            double megabytes = residentMegabytes(server);
            try (RespClient client = server.connect()) {
                return new Launch(seconds, megabytes, first + " " + client.call("DBSIZE"));
            }
        }
    }

    private static double residentMegabytes(ServerProcess server) {
        String status = Unchecked.get(() -> Files.readString(
                Path.of("/proc", String.valueOf(server.process().pid()), "status")));
        return Long.parseLong(status.replaceAll("(?s).*VmRSS:\\s*(\\d+).*", "$1")) * 1024 / 1e6;
    }
}
