package dev.thaw.module.sketch;

import static dev.thaw.command.CommandException.exactly;
import static dev.thaw.command.Flag.READONLY;
import static dev.thaw.command.Flag.WRITE;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Doubles;
import dev.thaw.bytes.Integers;
import dev.thaw.command.Arguments;
import dev.thaw.command.Command;
import dev.thaw.command.CommandBuilder;
import dev.thaw.command.KeyUse;
import dev.thaw.keyspace.WrongTypeException;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** Declares the commands of filters and sketches, and reads their arguments. Errors are given as whole replies. */
public final class SketchCommands {
    private SketchCommands() {}

    public static CommandBuilder read(String name, String syntax, int arity, Command.Handler handler) {
        return Command.command(name, syntax)
                .arity(arity)
                .flags(READONLY)
                .keys(KeyUse.READ.at(1))
                .handler(handler);
    }

    public static CommandBuilder write(String name, String syntax, int arity, Command.Handler handler) {
        return Command.command(name, syntax)
                .arity(arity)
                .flags(WRITE)
                .keys(KeyUse.READ_UPDATE.at(1))
                .handler(handler);
    }

    /** For the commands that take a key of another type for a missing one. */
    public static <V> Optional<V> ignoringOtherTypes(Supplier<Optional<V>> lookup) {
        try {
            return lookup.get();
        } catch (WrongTypeException otherType) {
            return Optional.empty();
        }
    }

    public static <V> V existing(Optional<V> found, String error) {
        return found.orElseThrow(() -> exactly(error).causedByData());
    }

    public static void expect(boolean condition, String error) {
        if (!condition) {
            throw exactly(error);
        }
    }

    public static void expectCount(Arguments args, boolean isRight) {
        if (!isRight) {
            throw args.wrongNumber();
        }
    }

    public static long integer(Bytes word, String error) {
        return Integers.parse(word).orElseThrow(() -> exactly(error));
    }

    public static long within(long number, long min, long max, String error) {
        expect(number >= min && number <= max, error);
        return number;
    }

    public static double decimal(Bytes word, String error) {
        double number = Doubles.parse(word);
        expect(!Double.isNaN(number), error);
        return number;
    }

    /** The value of the option just read. */
    public static Bytes operand(Arguments args) {
        expectCount(args, args.hasNext());
        return args.next();
    }

    /**
     * The word after a keyword, or no bytes if that comes last. Like RedisBloom, this looks through the whole request,
     * key included, so that a replica makes the same filter as its primary.
     */
    public static Optional<Bytes> wordAfter(String keyword, Arguments args) {
        List<Bytes> words = args.words();
        for (int i = 0; i < words.size(); i++) {
            if (words.get(i).is(keyword)) {
                return Optional.of(i + 1 < words.size() ? words.get(i + 1) : Bytes.EMPTY);
            }
        }
        return Optional.empty();
    }

    /** A letter of a word in lower case, or 0 past its end. RedisBloom tells some options apart by no more. */
    public static char letter(Bytes word, int index) {
        return index < word.length() ? Character.toLowerCase((char) word.at(index)) : 0;
    }
}
