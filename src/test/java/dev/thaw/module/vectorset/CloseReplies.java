package dev.thaw.module.vectorset;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.regex.Pattern;

/** Compares the texts of replies but for the last digits of floats, and for the id that a server gives each set. */
final class CloseReplies {
    private static final Pattern NUMBER = Pattern.compile("-?\\d+(\\.\\d+)?(e[-+]?\\d+)?");
    private static final Pattern SET_ID = Pattern.compile("vset-uid\\D+\\d+");

    private CloseReplies() {}

    static void assertClose(String command, String actual, String expected) {
        assertThat(shapeOf(actual)).as("%s: %s", command, actual).isEqualTo(shapeOf(expected));
        assertThat(numbersOf(actual)).as(command).containsExactly(numbersOf(expected), within(1e-6));
    }

    private static String shapeOf(String reply) {
        return NUMBER.matcher(reply).replaceAll("0");
    }

    private static double[] numbersOf(String reply) {
        return NUMBER.matcher(SET_ID.matcher(reply).replaceAll(""))
                .results()
                .mapToDouble(number -> Double.parseDouble(number.group()))
                .toArray();
    }
}
