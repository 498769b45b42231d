package dev.thaw.resp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.thaw.bytes.Bytes;
import dev.thaw.bytes.Words;
import dev.thaw.memory.MemoryBudget;
import dev.thaw.memory.NoRoomException;
import dev.thaw.testing.RespClient;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RequestParserTest {
    private final RequestParser parser = new RequestParser(MemoryBudget.UNLIMITED);
    private final List<Request> parsed = new ArrayList<>();

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 7, 100, 100_000})
    void requestsComeOutTheSameHoweverTheBytesAreSplit(int maxChunk) throws ProtocolException {
        Random random = new Random(maxChunk);
        List<Request> sent = new ArrayList<>();
        StringBuilder wire = new StringBuilder();
        for (int i = 0; i < 300; i++) {
            List<Bytes> words = Stream.generate(() -> randomBytes(random))
                    .limit(1 + random.nextInt(5))
                    .toList();
            sent.add(new Request(words));
            wire.append(
                    random.nextInt(4) == 0
                            ? words.stream()
                                    .map(Words::quote)
                                    .collect(Collectors.joining(" ", "", random.nextBoolean() ? "\n" : "\r\n"))
                            : RespClient.encode(words).latin1());
        }
        for (int at = 0; at < wire.length(); ) {
            int end = Math.min(wire.length(), at + 1 + random.nextInt(maxChunk));
            feed(wire.substring(at, end));
            at = end;
        }
        assertThat(parsed).isEqualTo(sent);
    }

    @Test
    void emptyLinesAndEmptyArraysAreNoRequests() throws ProtocolException {
        feed("\r\n\n*0\r\n*-1\r\nPING\r\n");
        assertThat(parsed).containsExactly(new Request(List.of(Bytes.of("PING"))));
    }

    @Test
    void aDeclaredLengthReservesNoMemory() throws ProtocolException {
        List<RequestParser> waiting = Stream.generate(() -> new RequestParser(MemoryBudget.UNLIMITED))
                .limit(1000)
                .toList();
        for (RequestParser each : waiting) {
            each.parse(Bytes.of("*2000000000\r\n$500000000\r\nabc"), RequestLimits.NONE, parsed);
        }
        assertThat(parsed).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            quoteCharacter = '`',
            value = {
                "*x|; invalid multibulk length", "*3000000000|; invalid multibulk length",
                        "*1|$-1|; invalid bulk length",
                "*1|$600000000|; invalid bulk length", "*1|GET|; expected '$', got 'G'",
                        "GET \"k|; unbalanced quotes in request"
            })
    void whatIsNoRequestIsRefusedAfterThoseBeforeIt(String input, String problem) {
        assertThatThrownBy(() -> feed(("PING|" + input).replace("|", "\r\n")))
                .hasMessage("ERR Protocol error: " + problem);
        assertThat(parsed).hasSize(1);
    }

    @Test
    void aLineThatNeverEndsIsRefused() {
        assertThatThrownBy(() -> feed("x".repeat(70_000))).hasMessageEndingWith("too big inline request");
    }

    @ParameterizedTest
    @CsvSource({"1, 1000000", "100000, 3"})
    void aRequestWithNoRoomIsPassedOverAndTheNextIsRead(int words, int length) throws ProtocolException {
        RequestParser starved = new RequestParser(bytes -> {
            throw NoRoomException.forWork();
        });
        String word = "$" + length + "\r\n" + "x".repeat(length) + "\r\n";
        Bytes input = Bytes.of("*" + words + "\r\n" + word.repeat(words) + "PING\r\n");

        for (int at = 0; at < input.length(); at += 4099) {
            starved.parse(input.slice(at, Math.min(input.length(), at + 4099)), RequestLimits.NONE, parsed);
        }

        assertThat(parsed).containsExactly(Request.DROPPED, new Request(List.of(Bytes.of("PING"))));
        assertThat(starved.heldBytes()).isZero();
    }

    private void feed(String latin1) throws ProtocolException {
        parser.parse(Bytes.ofLatin1(latin1), new RequestLimits(Integer.MAX_VALUE, 512 << 20, true), parsed);
    }

    private static Bytes randomBytes(Random random) {
        byte[] bytes = new byte[random.nextInt(1 << random.nextInt(11))];
        random.nextBytes(bytes);
        return Bytes.wrap(bytes);
    }
}
