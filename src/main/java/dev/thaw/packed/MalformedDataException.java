package dev.thaw.packed;

import dev.thaw.bytes.Bytes;

/**
 * Input, such as a snapshot or a DUMP payload, does not follow its format. The message is a clause that says how,
 * without a full stop.
 */
public final class MalformedDataException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public MalformedDataException(String problem) {
        super(problem);
    }

    public static MalformedDataException repeated(Bytes member) {
        return new MalformedDataException(member + " occurs twice in one value");
    }

    public static void require(boolean condition, String problem) {
        if (!condition) {
            throw new MalformedDataException(problem);
        }
    }
}
