package dev.thaw.family.data.string;

import static dev.thaw.command.CommandException.checkSyntax;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Arguments;
import dev.thaw.command.Call;
import dev.thaw.family.data.support.Expiry;
import dev.thaw.keyspace.Database;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * The options of SET, MSETEX and GETEX.
 *
 * @param withoutExpiry KEEPTTL for SET and MSETEX, and PERSIST for GETEX
 * @param amount of time, in the unit of the form
 */
record SetOptions(
        boolean ifAbsent,
        boolean ifPresent,
        @Nullable ValueCondition condition,
        boolean get,
        boolean withoutExpiry,
        @Nullable Expiry form,
        Bytes amount) {
    private static final SetOptions NONE = new SetOptions(false, false, null, false, false, null, Bytes.EMPTY);

    /** Which command's options are read. */
    enum Grammar {
        SET,
        MSETEX,
        GETEX
    }

    static SetOptions read(Arguments args, Grammar grammar) {
        boolean stores = grammar != Grammar.GETEX;
        if (!args.hasNext()) {
            return NONE;
        }
        boolean ifAbsent = false;
        boolean ifPresent = false;
        ValueCondition condition = null;
        boolean get = false;
        boolean withoutExpiry = false;
        Expiry form = null;
        Bytes amount = Bytes.EMPTY;
        while (args.hasNext()) {
            Optional<ValueCondition.Kind> test = args.accept(ValueCondition.Kind.values());
            if (test.isPresent()) {
                checkSyntax(grammar == Grammar.SET && !ifAbsent && !ifPresent);
                checkSyntax(condition == null || condition.kind() == test.get());
                condition = new ValueCondition(test.get(), args.next());
            } else if (stores && !ifPresent && args.accept("NX")) {
                ifAbsent = true;
            } else if (stores && !ifAbsent && args.accept("XX")) {
                ifPresent = true;
            } else if (grammar == Grammar.SET && args.accept("GET")) {
                get = true;
            } else if (form == null && args.accept(stores ? "KEEPTTL" : "PERSIST")) {
                withoutExpiry = true;
            } else {
                Expiry given = args.nextOf(Expiry.values());
                checkSyntax(!withoutExpiry && (form == null || form == given));
                form = given;
                amount = args.next();
            }
        }
        return new SetOptions(ifAbsent, ifPresent, condition, get, withoutExpiry, form, amount);
    }

    /** Whether NX and XX let this key be set. */
    boolean allows(Database db, Bytes key) {
        return ifAbsent ? !db.contains(key) : !ifPresent || db.contains(key);
    }

    OptionalLong deadline(Call call) {
        return form == null
                ? OptionalLong.empty()
                : OptionalLong.of(form.toDeadlineIfPositive(
                        Arguments.toLong(amount), call.db().now(), call.command()));
    }
}
