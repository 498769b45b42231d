package dev.thaw.command;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Doubles;
import dev.thaw.bytes.Integers;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Predicate;

/** A cursor over a request's arguments. A read that fails throws Redis's error, so nobody counts indexes. */
public final class Arguments {
    private final Command command;
    private final List<Bytes> words;
    private int position;

    public Arguments(Command command, List<Bytes> words) {
        this.command = command;
        this.words = words;
        this.position = command.nameLength();
    }

    public Command command() {
        return command;
    }

    /** The whole request, with the command's name. */
    public List<Bytes> words() {
        return words;
    }

    public boolean hasNext() {
        return position < words.size();
    }

    public int remaining() {
        return words.size() - position;
    }

    public Bytes peek() {
        CommandException.checkSyntax(hasNext());
        return words.get(position);
    }

    public Bytes next() {
        Bytes word = peek();
        position++;
        return word;
    }

    public List<Bytes> next(long count) {
        CommandException.checkSyntax(count <= remaining());
        position += (int) count;
        return words.subList(position - (int) count, position);
    }

    public List<Bytes> rest() {
        return next(remaining());
    }

    /** Does something with each remaining word, and counts those for which it succeeds. */
    public int countRest(Predicate<Bytes> action) {
        int count = 0;
        while (hasNext()) {
            count += action.test(next()) ? 1 : 0;
        }
        return count;
    }

    /** Takes the next word if it is this keyword, in any letter case. */
    public boolean accept(String keyword) {
        return accept(keyword, 0);
    }

    /** As {@link #accept(String)}, for a keyword that counts only with so many words after it. */
    public boolean accept(String keyword, int values) {
        boolean matches = remaining() > values && words.get(position).is(keyword);
        position += matches ? 1 : 0;
        return matches;
    }

    /** Takes the next word if it is the name of one of these constants. */
    public <E extends Enum<E>> Optional<E> accept(E[] choices) {
        for (E choice : choices) {
            if (accept(choice.name())) {
                return Optional.of(choice);
            }
        }
        return Optional.empty();
    }

    public <E extends Enum<E>> E nextOf(E[] choices) {
        return accept(choices).orElseThrow(CommandException::syntax);
    }

    /** Whether all that remains is {@code [ASYNC | SYNC]}, which makes no difference here. */
    public boolean isAtFlushMode() {
        return !hasNext() || (remaining() == 1 && (peek().is("ASYNC") || peek().is("SYNC")));
    }

    public void expectEnd() {
        CommandException.checkSyntax(!hasNext());
    }

    public long nextLong() {
        return toLong(next());
    }

    /** Fails with this text for anything that is not an integer. */
    public long nextLong(String error) {
        return nextLong(Long.MIN_VALUE, Long.MAX_VALUE, error);
    }

    /** Fails with this text for anything that is not an integer in the range. */
    public long nextLong(long min, long max, String error) {
        OptionalLong number = Integers.parse(next());
        CommandException.check(number.isPresent() && number.getAsLong() >= min && number.getAsLong() <= max, error);
        return number.getAsLong();
    }

    public long nextLong(long min, long max) {
        long number = nextLong();
        if (number < min || number > max) {
            throw CommandException.of("value is out of range, value must between " + min + " and " + max);
        }
        return number;
    }

    /** Reads a count, which may be zero. */
    public long nextCount() {
        return nextLong(0, Long.MAX_VALUE, "value is out of range, must be positive");
    }

    /** {@code [LIMIT limit]} to the end of the request, where 0 is no limit. */
    public long nextLimit() {
        long limit = 0;
        while (accept("LIMIT")) {
            limit = nextLong(0, Long.MAX_VALUE, "LIMIT can't be negative");
        }
        expectEnd();
        return limit == 0 ? Long.MAX_VALUE : limit;
    }

    /** A number of keys, and then that many. */
    public List<Bytes> nextKeys(String tooFew) {
        long count = nextLong(1, Long.MAX_VALUE, "numkeys should be greater than 0");
        CommandException.check(count <= remaining(), tooFew);
        return next(count);
    }

    /** Fails as for a wrong number of arguments unless those that remain are one or more pairs. */
    public void expectPairs() {
        if (!hasNext() || remaining() % 2 != 0) {
            throw wrongNumber();
        }
    }

    public int nextInt() {
        return (int) nextLong(Integer.MIN_VALUE, Integer.MAX_VALUE);
    }

    public double nextDouble() {
        return toDouble(next());
    }

    /** Fails with this text for anything that is not a double. */
    public double nextDouble(String error) {
        double number = Doubles.parse(next());
        CommandException.check(!Double.isNaN(number), error);
        return number;
    }

    public CommandException wrongNumber() {
        return CommandException.wrongNumberOfArguments(command);
    }

    /** What Redis says when a subcommand's arguments make no sense. */
    public CommandException badSubcommandSyntax() {
        return CommandException.of("unknown subcommand or wrong number of arguments for '%s'. Try %s HELP."
                .formatted(words.get(1).latin1(), words.get(0).latin1().toUpperCase(Locale.ROOT)));
    }

    public static long toLong(Bytes word) {
        return Integers.parse(word).orElseThrow(CommandException::notAnInteger);
    }

    public static double toDouble(Bytes word) {
        double number = Doubles.parse(word);
        if (Double.isNaN(number)) {
            throw CommandException.notAFloat();
        }
        return number;
    }
}
