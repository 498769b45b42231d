package dev.thaw.bytes;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TextFormsTest {
    @ParameterizedTest
    @ValueSource(longs = {0, 1, -1, 10, -10, Long.MAX_VALUE, Long.MIN_VALUE})
    void anIntegerReadsBackAsItPrints(long number) {
        assertThat(Bytes.of(number).text()).isEqualTo(Long.toString(number));
        assertThat(Integers.parse(Bytes.of(number))).hasValue(number);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"", "-", "007", "+1", "-0", " 1", "1 ", "1.0", "9223372036854775808", "-9223372036854775809"})
    void onlyTheCanonicalFormIsAnInteger(String text) {
        assertThat(Integers.parse(Bytes.of(text))).isEmpty();
    }

    @ParameterizedTest(name = "{0} prints as {1}")
    @CsvSource({
        "0.1, 0.1",
        "3.0, 3",
        "-0.0, -0",
        "2e23, 2e+23",
        "1e18, 1000000000000000000",
        "1e19, 1e+19",
        "0.000001, 0.000001",
        "1e-7, 1e-7",
        "0.00012345678, 1.2345678e-4",
        "1234567.12345678, 1.23456712345678e+6",
        "-Inf, -inf",
        "0x10, 16"
    })
    void doublesPrintAsInRedis74(String text, String printed) {
        assertThat(Doubles.format(Doubles.parse(Bytes.of(text))).text()).isEqualTo(printed);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", " 1", "1 ", "1f", "1d", "nan", "e", "1e", "1e999", "1e-999", "--1"})
    void whatRedisRefusesIsNoDouble(String text) {
        assertThat(Doubles.parse(Bytes.of(text))).isNaN();
    }

    @ParameterizedTest(name = "{0} on {1} is {2}")
    @CsvSource({
        "*, '', true",
        "f*, foo, true",
        "*o, foo, true",
        "f?o, foo, true",
        "f?, foo, false",
        "h[ae]llo, hello, true",
        "h[^e]llo, hello, false",
        "h[z-a]llo, hello, true",
        "h\\*, h*, true",
        "h\\*, ha, false",
        "[\\]], ], true",
        "a[bc, ab, true",
        "a*b*c, aXbXbXc, true",
        "a*b*c, aXbXcX, false",
        "a\\, a\\, true"
    })
    void globsFollowRedis(String pattern, String text, boolean matches) {
        assertThat(Glob.of(Bytes.of(pattern)).matches(Bytes.of(text))).isEqualTo(matches);
    }

    @Test
    void aGlobOfManyStarsDoesNotTakeExponentialTime() {
        assertThat(Glob.of(Bytes.of("a*".repeat(1000) + "b")).matches(Bytes.of("a".repeat(5000))))
                .isFalse();
    }

    @Test
    void everyByteSurvivesQuoting() {
        Bytes all = Bytes.ofLatin1(new String(IntStream.range(0, 256).toArray(), 0, 256));
        assertThat(Words.quote(all)).matches("[ -~]*");
        assertThat(Words.split(Bytes.of(Words.quote(all)))).hasValue(List.of(all));
    }

    @Test
    void wordsSplitAtSpacesOutsideQuotes() {
        assertThat(Words.split(Bytes.of(" a  \"b c\" 'it\\'s\\n' \"\"")).orElseThrow())
                .map(Bytes::text)
                .containsExactly("a", "b c", "it's\\n", "");
        assertThat(Words.split(Bytes.of("\"open"))).isEmpty();
        assertThat(Words.split(Bytes.of("\"a\"b"))).isEmpty();
    }
}
