package dev.thaw.command.strings;

import static dev.thaw.command.CommandException.checkSyntax;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.Arguments;
import dev.thaw.command.shared.Expiry;
import java.util.OptionalLong;

/** The options of SET and GETEX. */
record SetOptions(boolean ifAbsent, boolean ifPresent, boolean get, boolean keepsDeadline, OptionalLong deadline) {
    static final SetOptions NONE = new SetOptions(false, false, false, false, OptionalLong.empty());

    static SetOptions read(Arguments args, long now) {
        if (!args.hasNext()) {
            return NONE;
        }
        boolean ifAbsent = false;
        boolean ifPresent = false;
        boolean get = false;
        boolean keepsDeadline = false;
        Expiry form = null;
        Bytes amount = Bytes.EMPTY;
        while (args.hasNext()) {
            if (!ifPresent && args.accept("NX")) {
                ifAbsent = true;
            } else if (!ifAbsent && args.accept("XX")) {
                ifPresent = true;
            } else if (args.accept("GET")) {
                get = true;
            } else if (form == null && args.accept("KEEPTTL")) {
                keepsDeadline = true;
            } else {
                Expiry given = args.nextOf(Expiry.values());
                checkSyntax(!keepsDeadline && (form == null || form == given));
                form = given;
                amount = args.next();
            }
        }
        OptionalLong deadline = form == null
                ? OptionalLong.empty()
                : OptionalLong.of(form.toDeadlineIfPositive(Arguments.toLong(amount), now, args.command()));
        return new SetOptions(ifAbsent, ifPresent, get, keepsDeadline, deadline);
    }
}
