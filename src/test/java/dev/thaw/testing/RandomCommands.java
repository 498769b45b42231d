package dev.thaw.testing;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Seeded commands, made from a file of templates in {@code src/test/templates}. In a template, {@code {a|b}} is a choice,
 * {@code [a|b]} an optional one, {@code $name} a random word of some kind, and {@code ;} parts commands. One that starts
 * with {@code 7.4} is for servers that are at least that new; they also get some garbled commands, on which older ones differ.
 */
public final class RandomCommands {
    private static final Path TEMPLATES = Path.of("src/test/templates");
    private static final Pattern CHOICE = Pattern.compile("\\{([^{}]*)}|\\[([^\\[\\]]*)]");
    private static final Pattern PLACEHOLDER = Pattern.compile("\\$([a-z]+)");

    private final List<String> templates;
    private final Random random;
    private final boolean garbles;
    private long lastTime;

    public RandomCommands(String family, long seed, boolean forRedis74) {
        this.random = new Random(seed);
        this.garbles = forRedis74;
        this.templates = Unchecked.get(() -> Files.readAllLines(TEMPLATES.resolve(family + ".txt"))).stream()
                .filter(line -> forRedis74 || !line.startsWith("7.4 "))
                .map(line -> line.replaceFirst("^7\\.4 ", ""))
                .toList();
    }

    public static List<String> families() {
        return familiesIn(TEMPLATES);
    }

    /** The templates of what this server has beyond Redis 7.4, by names such as {@code redis-8.8/strings}. */
    public static List<String> familiesOf(Peer peer) {
        Path folder = TEMPLATES.resolve(peer.toString());
        return Files.isDirectory(folder)
                ? familiesIn(folder).stream().map(family -> peer + "/" + family).toList()
                : List.of();
    }

    private static List<String> familiesIn(Path folder) {
        return Stream.of(folder.toFile().list())
                .filter(name -> name.endsWith(".txt"))
                .map(name -> name.replace(".txt", ""))
                .sorted()
                .toList();
    }

    /** The commands of one template. Each is a case for {@link Comparison.Pair#check}. */
    public List<String> next() {
        String line = templates.get(random.nextInt(templates.size()));
        while (CHOICE.matcher(line).find()) {
            line = CHOICE.matcher(line)
                    .replaceFirst(choice -> Matcher.quoteReplacement(
                            choice.group(1) != null
                                    ? oneOf(choice.group(1))
                                    : random.nextBoolean() ? oneOf(choice.group(2)) : ""));
        }
        List<String> commands = List.of(PLACEHOLDER
                .matcher(line)
                .replaceAll(name -> Matcher.quoteReplacement(word(name.group(1))))
                .split("; ", -1));
        boolean slips = garbles && commands.size() == 1 && !line.startsWith("~") && random.nextInt(8) == 0;
        List<String> sent = slips ? List.of(garble(commands.get(0))) : commands;
        return slips && mayTakeIdFromClock(sent.get(0)) ? commands : sent;
    }

    /** A slip that lets XADD make a new stream gives an id from each server's own clock, and those agree only by luck. */
    private static boolean mayTakeIdFromClock(String command) {
        return command.matches("XADD .* \\* .*") && !command.matches("XADD k\\d NOMKSTREAM .*");
    }

    /** Drops, doubles or spoils one argument. */
    private String garble(String command) {
        List<String> words = new ArrayList<>(List.of(command.strip().split(" +", -1)));
        int at = random.nextInt(words.size());
        if (at > 0) {
            words.set(at, oneOf("||x|-1|" + words.get(at) + " " + words.get(at)));
        }
        return String.join(" ", words);
    }

    private String word(String kind) {
        return switch (kind) {
            case "key" -> "k" + random.nextInt(4);
            case "group" -> "g" + random.nextInt(2);
            case "member" -> oneOf("m1|m2|m3|m4|m5|1|2|3");
            case "value" -> oneOf("\"\"|a|abcab|bacca|007|\"\\xff\\x00\"|" + "long".repeat(random.nextInt(80) + 1));
            case "int" -> oneOf("0|1|-1|7|-300|70000|9223372036854775807|-9223372036854775807");
            case "small" -> oneOf("0|1|-1|7|-300|70000");
            case "count" -> "" + random.nextInt(5);
            case "index" -> "" + (random.nextInt(15) - 7);
            case "offset" -> "" + random.nextInt(200);
            case "many" -> "" + random.nextInt(5000);
            case "score" -> "" + (random.nextInt(40) - 20) / 4.0;
            case "bound" -> oneOf("-inf|+inf|" + word("score") + "|(" + word("score"));
            case "name" -> oneOf("-|+|[" + word("member") + "|(" + word("member"));
            case "deadline" -> "" + (4_102_444_800_000L + 500L * random.nextInt(5));
            case "place" -> (random.nextInt(36_000) - 18_000) / 100.0 + " " + (random.nextInt(17_000) - 8500) / 100.0;
            case "next" -> ++lastTime + "-" + random.nextInt(2);
            case "id" -> Math.max(0, lastTime - random.nextInt(40)) + oneOf("|-0|-1");
            default -> throw new IllegalArgumentException(kind);
        };
    }

    private String oneOf(String choices) {
        String[] all = choices.split("\\|", -1);
        return all[random.nextInt(all.length)];
    }
}
