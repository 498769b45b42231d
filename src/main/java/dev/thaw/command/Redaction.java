package dev.thaw.command;

import dev.thaw.bytes.Bytes;
import dev.thaw.config.Directives;
import dev.thaw.config.Setting;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Takes the passwords out of a request that is to be shown. */
public final class Redaction {
    private static final Bytes REDACTED = Bytes.of("(redacted)");

    private Redaction() {}

    public static List<Bytes> without(Command command, List<Bytes> words) {
        List<Bytes> shown = new ArrayList<>(words);
        switch (command.name()) {
            case "auth", "acl|setuser", "acl|deluser", "acl|getuser", "acl|dryrun" ->
                redact(shown, command.nameLength(), words.size());
            case "hello", "migrate" -> {
                for (int i = 1; i < words.size(); i++) {
                    if (words.get(i).is("AUTH") || words.get(i).is("AUTH2")) {
                        redact(
                                shown,
                                i + 1,
                                command.name().equals("hello") || words.get(i).is("AUTH2") ? 2 : 1);
                    }
                }
            }
            case "config|set" -> {
                for (int i = 2; i < words.size(); i++) {
                    if (Directives.SECRET.stream().map(Setting::name).anyMatch(words.get(i)::is)) {
                        redact(shown, i + 1, 1);
                    }
                }
            }
            default -> {}
        }
        return shown;
    }

    private static void redact(List<Bytes> words, int from, int count) {
        Collections.fill(words.subList(from, Math.min(words.size(), from + count)), REDACTED);
    }
}
