package dev.thaw.benchmark;

import dev.thaw.testing.Peer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.regex.Pattern;

/** What a run measures, as its arguments say. */
record Plan(Set<Part> parts, List<Contender> contenders, OptionalInt rounds, Pattern rows) {
    enum Part {
        LOADING,
        IN_PLACE,
        SERVING,
        WARMING,
        WAITING,
        TOOLS,
        CLUSTER,
        SCALE
    }

    static Plan parse(String... arguments) {
        Set<Part> parts = EnumSet.noneOf(Part.class);
        List<Contender> contenders = new ArrayList<>(List.of(
                Contender.peer("Redis 8.8", Peer.REDIS_88),
                Contender.peer("Valkey 9.1", Peer.VALKEY_91),
                Contender.thawOn(Path.of(System.getProperty("java.home")))));
        OptionalInt rounds = OptionalInt.empty();
        Pattern rows = Pattern.compile("");
        for (String word : arguments) {
            if (word.matches("rounds=[1-9]\\d?")) {
                rounds = OptionalInt.of(Integer.parseInt(word.substring("rounds=".length())));
            } else if (word.startsWith("rows=")) {
                rows = Pattern.compile(word.substring("rows=".length()));
            } else if (word.contains("/")) {
                Path path = Path.of(word);
                contenders.add(Files.isDirectory(path) ? Contender.thawOn(path) : Contender.thawLaunchedBy(path));
            } else {
                parts.add(Names.constant(Part.class, word));
            }
        }
        return new Plan(
                parts.isEmpty() ? EnumSet.complementOf(EnumSet.of(Part.SCALE)) : parts, contenders, rounds, rows);
    }

    List<Contender> thaws() {
        return contenders.stream().filter(contender -> !contender.isPeer()).toList();
    }

    boolean wants(Row row) {
        return rows.matcher(row.work()).find();
    }

    void inRounds(int usual, Runnable round) {
        for (int i = 0; i < rounds.orElse(usual); i++) {
            round.run();
        }
    }
}
