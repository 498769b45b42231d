package dev.thaw.acl;

/** A rule or a file of rules is wrong. The message is worded as Redis words it. */
public final class RuleException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    RuleException(String problem) {
        super(problem, null, false, false);
    }

    static void check(boolean condition, String problem) {
        if (!condition) {
            throw new RuleException(problem);
        }
    }
}
