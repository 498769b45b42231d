package dev.thaw.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Words;
import java.util.List;

/** Something that commands can be sent to: a socket, or an engine with no socket. */
public interface Caller {
    void send(List<Bytes> words);

    Reply receive();

    /** Sends a line, quoted as for redis-cli. */
    default void send(String line) {
        send(Words.split(Bytes.of(line)).orElseThrow());
    }

    default Reply call(String line) {
        send(line);
        return receive();
    }

    /** Calls a command on a key that may hold any bytes. */
    default Reply call(String command, Bytes key, String rest) {
        return call(command + " " + Words.quote(key) + " " + rest);
    }

    default void expect(String line, String reply) {
        assertThat(call(line)).as(line).hasToString(reply);
    }

    default void expectNext(String reply) {
        assertThat(receive()).hasToString(reply);
    }

    /** One field of INFO. */
    default String info(String field) {
        return call("INFO all")
                .text()
                .lines()
                .filter(line -> line.startsWith(field + ":"))
                .map(line -> line.substring(field.length() + 1))
                .findFirst()
                .orElse("");
    }
}
