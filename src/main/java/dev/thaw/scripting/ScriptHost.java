package dev.thaw.scripting;

import dev.thaw.bytes.Bytes;
import dev.thaw.memory.MemoryBudget;
import dev.thaw.resp.ReplyWriter;
import java.util.List;
import java.util.Optional;

/** What a running script can ask of the server. */
public interface ScriptHost {
    /** Runs a command. Returns its error, or empty if the reply has been written. */
    Optional<String> execute(List<Bytes> words, ReplyWriter reply);

    boolean knows(List<Bytes> words);

    /** Whether whoever runs the script has the right to a command that is known. */
    boolean permits(List<Bytes> words);

    /**
     * Is called regularly while a script runs, and may suspend it. Returns the error with which to end the script, if
     * any.
     */
    Optional<String> interruption();

    /** What the script asks before it allocates. Asking it for 0 bytes looks at what the script has used unasked. */
    MemoryBudget memory();
}
