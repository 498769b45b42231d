package dev.thaw.command;

import dev.thaw.bytes.Bytes;
import java.util.List;

/** Which words of a request are secrets, to be kept out of MONITOR and the slow log. */
public interface Redaction {
    Redaction NONE = (command, words, index) -> false;
    Redaction ALL_ARGUMENTS = (command, words, index) -> index >= command.nameLength();

    boolean isSecret(Command command, List<Bytes> words, int index);

    /** So many words after each use of a keyword. */
    static Redaction after(String keyword, int count) {
        return (command, words, index) ->
                words.subList(Math.min(index, Math.max(command.nameLength(), index - count)), index).stream()
                        .anyMatch(word -> word.is(keyword));
    }

    default Redaction and(Redaction other) {
        return (command, words, index) -> isSecret(command, words, index) || other.isSecret(command, words, index);
    }
}
