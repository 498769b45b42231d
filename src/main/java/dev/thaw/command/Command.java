package dev.thaw.command;

import dev.thaw.bytes.Bytes;
import dev.thaw.keyspace.Database;
import dev.thaw.resp.ReplyWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * The one declaration of a command. Dispatch, COMMAND, the HELP subcommands and the manual all read it.
 *
 * @param name in lower case; a subcommand's is {@code parent|child}
 * @param syntax its arguments, as the manual shows them
 * @param arity the number of words in a request, or if negative the least number
 * @param runsLong tells the requests that might not end by themselves, and so must be open to interruption
 */
public record Command(
        String name,
        String syntax,
        String summary,
        Group group,
        int arity,
        Set<Flag> flags,
        Set<Category> categories,
        List<KeySpec> keys,
        ChannelSpec channels,
        Redaction redaction,
        Handler handler,
        Optional<Predicate<Call>> runsLong,
        List<Command> subcommands) {
    private static final Bytes REDACTED = Bytes.of("(redacted)");

    /**
     * Checks, reserves memory and writes any large reply before its first change. It declines by throwing
     * {@link CommandException}.
     */
    public interface Handler {
        void run(Call call);
    }

    /** The handler of a command that needs nothing but the selected database. */
    public interface DataHandler {
        void run(Database db, Arguments args, ReplyWriter reply);
    }

    public record UsedKey(Bytes name, KeyUse use) {}

    /** Starts a declaration. A subcommand is declared by its own name alone. */
    public static CommandBuilder command(String name, String syntax) {
        return new CommandBuilder(name, syntax);
    }

    public static CommandBuilder command(String name) {
        return command(name, "");
    }

    public boolean has(Flag flag) {
        return flags.contains(flag);
    }

    public boolean mayWrite() {
        return has(Flag.WRITE) || has(Flag.MAY_REPLICATE);
    }

    public boolean accepts(int wordCount) {
        return arity < 0 ? wordCount >= -arity : wordCount == arity;
    }

    /** The name as it is typed, such as {@code CONFIG GET}. */
    public String title() {
        return name.toUpperCase(Locale.ROOT).replace('|', ' ');
    }

    /** How many words of a request the name takes. */
    public int nameLength() {
        return name.indexOf('|') < 0 ? 1 : 2;
    }

    public boolean isIn(String category) {
        return categories.stream().anyMatch(own -> own.name().equalsIgnoreCase(category));
    }

    public List<Bytes> keysIn(List<Bytes> words) {
        return usesIn(words).stream().map(UsedKey::name).toList();
    }

    public List<UsedKey> usesIn(List<Bytes> words) {
        List<UsedKey> found = new ArrayList<>();
        for (KeySpec spec : keys) {
            KeyUse use = spec.useIn(words);
            spec.keysIn(words).forEach(key -> found.add(new UsedKey(key, use)));
        }
        return has(Flag.PLACEHOLDER_KEY) && found.size() > 1 ? found.subList(1, found.size()) : found;
    }

    /** A request as it may be shown to others, with its secrets taken out. */
    public List<Bytes> redacted(List<Bytes> words) {
        return IntStream.range(0, words.size())
                .mapToObj(index -> redaction.isSecret(this, words, index) ? REDACTED : words.get(index))
                .toList();
    }
}
