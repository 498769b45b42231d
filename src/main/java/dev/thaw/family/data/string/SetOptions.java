package dev.thaw.family.data.string;

import static dev.thaw.command.CommandException.checkSyntax;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Arguments;
import dev.thaw.command.Call;
import dev.thaw.family.data.support.Expiry;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * The options of SET and GETEX.
 *
 * @param withoutExpiry KEEPTTL for SET, and PERSIST for GETEX
 * @param amount of time, in the unit of the form
 */
record SetOptions(
        boolean ifAbsent,
        boolean ifPresent,
        boolean get,
        boolean withoutExpiry,
        @Nullable Expiry form,
        Bytes amount) {
    private static final SetOptions NONE = new SetOptions(false, false, false, false, null, Bytes.EMPTY);

    static SetOptions ofSet(Arguments args) {
        return read(args, true);
    }

    static SetOptions ofGetex(Arguments args) {
        return read(args, false);
    }

    private static SetOptions read(Arguments args, boolean isSet) {
        if (!args.hasNext()) {
            return NONE;
        }
        boolean ifAbsent = false;
        boolean ifPresent = false;
        boolean get = false;
        boolean withoutExpiry = false;
        Expiry form = null;
        Bytes amount = Bytes.EMPTY;
        while (args.hasNext()) {
            if (isSet && !ifPresent && args.accept("NX")) {
                ifAbsent = true;
            } else if (isSet && !ifAbsent && args.accept("XX")) {
                ifPresent = true;
            } else if (isSet && args.accept("GET")) {
                get = true;
            } else if (form == null && args.accept(isSet ? "KEEPTTL" : "PERSIST")) {
                withoutExpiry = true;
            } else {
                Expiry given = args.nextOf(Expiry.values());
                checkSyntax(!withoutExpiry && (form == null || form == given));
                form = given;
                amount = args.next();
            }
        }
        return new SetOptions(ifAbsent, ifPresent, get, withoutExpiry, form, amount);
    }

    OptionalLong deadline(Call call) {
        return form == null
                ? OptionalLong.empty()
                : OptionalLong.of(form.toDeadlineIfPositive(
                        Arguments.toLong(amount), call.db().now(), call.command()));
    }
}
