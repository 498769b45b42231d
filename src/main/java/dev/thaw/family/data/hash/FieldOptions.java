package dev.thaw.family.data.hash;

import static dev.thaw.command.CommandException.check;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Arguments;
import dev.thaw.command.Call;
import dev.thaw.command.CommandException;
import dev.thaw.family.data.support.Expiry;
import dev.thaw.value.Deadline;
import java.util.List;
import java.util.Optional;

/** The arguments that HSETEX and HGETEX share: the fields, and what becomes of their deadlines. They come in any order. */
final class FieldOptions {
    private final Call call;
    private final String alternative;
    private final int wordsPerField;
    private List<Bytes> words = List.of();
    private long deadline = Deadline.NONE;
    private boolean hasAlternative;

    /** The alternative is the keyword that may stand in place of a deadline. */
    FieldOptions(Call call, String alternative, int wordsPerField) {
        this.call = call;
        this.alternative = alternative;
        this.wordsPerField = wordsPerField;
    }

    /** Takes the next option, which must be one of these. */
    void readOne() {
        if (call.args().accept("FIELDS")) {
            readFields(call.args());
        } else {
            readExpiry(call.args());
        }
    }

    /** The fields, each followed by its value if it has one. Fails if none were given. */
    List<Bytes> words() {
        check(!words.isEmpty(), "missing FIELDS argument");
        return words;
    }

    long deadline() {
        return deadline;
    }

    boolean hasAlternative() {
        return hasAlternative;
    }

    private void readFields(Arguments args) {
        check(words.isEmpty(), "FIELDS keyword specified multiple times");
        if (!args.hasNext()) {
            throw args.wrongNumber();
        }
        long count = wordsPerField * args.nextLong(1, Integer.MAX_VALUE, "invalid number of fields");
        check(count <= args.remaining(), "wrong number of arguments");
        words = args.next(count);
    }

    private void readExpiry(Arguments args) {
        Optional<Expiry> form = args.accept(Expiry.values());
        if (form.isEmpty() && !args.accept(alternative)) {
            throw CommandException.of("unknown argument: " + args.peek().latin1());
        }
        check(
                !hasAlternative && deadline == Deadline.NONE,
                "Only one of EX, PX, EXAT, PXAT or " + alternative + " arguments can be specified");
        hasAlternative = form.isEmpty();
        if (form.isPresent()) {
            check(args.hasNext(), "missing expire time");
            deadline = FieldExpiryCommands.readDeadline(call, form.get());
        }
    }
}
