package dev.thaw.rdb;

import dev.thaw.testing.RdbBytes;
import java.util.List;
import java.util.stream.Stream;

/** One key in each layout that no sample file has, built from the description of the format. */
public final class Layouts {

    /** @param value the bytes after the key, which is {@code k} */
    record Layout(int version, int type, RdbBytes value, String expected) {
        /** A snapshot that has yet to be ended, with a string on either side of the key. */
        RdbBytes betweenStrings() {
            RdbBytes file = RdbBytes.version(version);
            if (version == 15) {
                file.raw(242).lengths(7, 2).strings("a", "b");
            }
            return file.stringKey("before", "1")
                    .key(type, "k")
                    .raw(value.bytes())
                    .stringKey("after", "2");
        }

        @Override
        public String toString() {
            return "type " + type + " of version " + version;
        }
    }

    private Layouts() {}

    /** Each layout in a snapshot that has yet to be ended. */
    public static Stream<RdbBytes> snapshots() {
        return all().map(Layout::betweenStrings);
    }

    static Stream<Layout> all() {
        return Stream.of(redis(), valkey(), forksOfVersion9()).flatMap(List::stream);
    }

    private static List<Layout> redis() {
        String template = "hash [a=1, b=2]";
        return List.of(
                new Layout(
                        9,
                        7,
                        of().lengths(RdbBytes.JSON_MODULE, 1, 5, 2, -1, 3)
                                .raw(0, 0, 0, 0)
                                .lengths(4)
                                .f64(1)
                                .lengths(5)
                                .strings("{}")
                                .lengths(0),
                        "ReJSON-RL []"),
                new Layout(
                        12,
                        22,
                        of().lengths(2, 5000).strings("a", "1").lengths(0).strings("b", "2"),
                        "hash [a=1@5000, b=2]"),
                new Layout(12, 23, of().listpack("a", 1, 5000, "b", 2, 0), "hash [a=1@5000, b=2]"),
                new Layout(14, 27, streamWithReleasedEntry(), "stream [g:[1-1]]"),
                new Layout(
                        14,
                        28,
                        of().lengths(3, 1, 9, 0, 0)
                                .strings("x")
                                .lengths(5, 1)
                                .i64(7)
                                .lengths(8, 2)
                                .f64(1),
                        "array []"),
                new Layout(15, 29, of().lengths(0).listpack("a", "b").listpack(0, 1, 2), template),
                new Layout(15, 30, of().listpack(7, 1, 2), template),
                new Layout(15, 31, of().lengths(1, 2).strings("a", "b", "1", "2"), template),
                new Layout(15, 32, of().lengths(7).strings("1", "2"), template),
                new Layout(15, 33, of().lengths(12_345), "gcra []"),
                new Layout(16, 33, of().lengths(8).strings("bits"), "bitmap []"),
                new Layout(17, 34, of().i64(5000).listpack("a", 5000, "b", 0), "set [a@5000, b]"),
                new Layout(
                        17,
                        35,
                        of().i64(5000).lengths(2, 2).strings("a").lengths(0).strings("b"),
                        "set [a@5001, b]"),
                new Layout(17, 36, of().lengths(12_345), "gcra []"));
    }

    private static RdbBytes streamWithReleasedEntry() {
        RdbBytes history = of().lengths(0, 0, 1, 1, 0, 0, 1, 1, 1);
        RdbBytes group = history.lengths(1)
                .strings("g")
                .lengths(1, 1, 1, 1)
                .streamId(1, 1)
                .i64(0)
                .lengths(1);
        return group.lengths(0, 1).streamId(1, 1).lengths(100, 100, 0, 0, 0);
    }

    private static List<Layout> valkey() {
        return List.of(
                new Layout(
                        80,
                        22,
                        of().lengths(2)
                                .strings("a", "1")
                                .i64(5000)
                                .strings("b", "2")
                                .i64(-1),
                        "hash [a=1@5000, b=2]"),
                new Layout(81, 23, of().lengths(1).strings("/a").lengths(1).strings("f", "v"), "pathhash []"),
                new Layout(
                        82,
                        24,
                        of().lengths(2).strings("a").i64(5000).strings("b").i64(-1),
                        "set [a@5000, b]"));
    }

    private static List<Layout> forksOfVersion9() {
        return List.of(
                new Layout(9, 20, of().strings("{}"), "ReJSON-RL []"),
                new Layout(9, 30, of().strings("{}"), "ReJSON-RL []"),
                new Layout(
                        9,
                        31,
                        of().lengths(2).strings("a", "1", "10", "b", "2", "-1"),
                        "hash [a=1@1675209610000, b=2]"),
                new Layout(9, 32, of().lengths(2).strings("a", "10", "b", "-1"), "set [a@1675209610000, b]"),
                new Layout(9, 33, bloomHead().strings("bits"), "MBbloom-- []"),
                new Layout(9, 34, bloomHead().lengths(5).strings("bit", "s!"), "MBbloom-- []"),
                new Layout(9, 35, of().lengths(2, 1, 9).i64(4).i64(5), "CMSk-TYPE []"),
                new Layout(
                        9,
                        36,
                        of().lengths(0, 1, 1, 1)
                                .f64(0.9)
                                .lengths(1)
                                .strings("x")
                                .lengths(3, 4)
                                .raw(3, 0, 0, 0),
                        "TopK-TYPE []"),
                new Layout(9, 37, of().lengths(2, 20, 1, 2, 1, 0, 1, 4).strings("ab", "cd"), "MBbloomCF []"),
                new Layout(
                        9,
                        64,
                        of().strings("return 1")
                                .i64(0)
                                .i64(1000)
                                .lengths(1)
                                .strings("key")
                                .lengths(0),
                        "cron []"));
    }

    private static RdbBytes bloomHead() {
        return of().lengths(0).f64(2).f64(0.01).lengths(0, 1, 100, 1, 7);
    }

    private static RdbBytes of() {
        return new RdbBytes();
    }
}
