package dev.thaw.module.json;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.testing.Reply;
import dev.thaw.testing.Session;
import dev.thaw.testing.TestEngine;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JsonCommandsTest {
    private static final String SHOP = """
            {"name":"Fern","open":true,"n":2,"items":[{"id":1,"price":9.5,"tags":["a","b"]},{"id":2,"price":20,"tags":[]},{"id":3}]}""";

    @AutoClose
    private final TestEngine server = new TestEngine();

    private final Session client = server.connect();

    @BeforeEach
    void storeTheShop() {
        client.expect("JSON.SET k $ '" + SHOP + "'", "+OK");
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "->", quoteCharacter = '`', textBlock = """
            $.name                                        -> ["Fern"]
            .name                                         -> "Fern"
            items[0].tags[-1]                             -> "b"
            $["n","name"]                                 -> [2,"Fern"]
            $.missing                                     -> []
            $..id                                         -> [1,2,3]
            $.items[2,0].id                               -> [3,1]
            $.items[::2].id                               -> [1,3]
            $.items[-2:].id                               -> [2,3]
            $.items[0].*                                  -> [1,9.5,["a","b"]]
            $.items[?(@.price)].id                        -> [1,2]
            $.items[?(@.price >= 9.5 && @.price < 20)].id -> [1]
            $.items[?(@.id == 3 || @.id == 1 && @.x)].id  -> [3]
            $.items[?(@.price != 20)].id                  -> [1,3]
            $.items[?(@.id == $.n)].price                 -> [20]
            $.items[?(@.tags[*] == "b")].id               -> [1]
            $[?(@ =~ "(?i)^f.r")]                         -> ["Fern"]
            $[?(@ =~ "(")]                                -> []
            """)
    void aPathSelects(String path, String selection) {
        assertThat(client.call("JSON.GET k '" + path + "'").text()).isEqualTo(selection);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "->", quoteCharacter = '`', textBlock = """
            SET k $.new 1                        -> +OK          -> $.new       -> [1]
            SET k $.n 1 NX                       -> nil          -> $.n         -> [2]
            SET k $.new 1 XX                     -> nil          -> $.new       -> []
            SET k $.no.where 1                   -> nil          -> $.no        -> []
            SET k $..id 0                        -> +OK          -> $..id       -> [0,0,0]
            SET k $.n [0.1,2] FPHA FP16          -> +OK          -> $.n         -> [[0.0999755859375,2.0]]
            MSET k $.n 5 other $ 1               -> +OK          -> $.n         -> [5]
            MERGE k $ '{"n":null,"o":{"p":null}}' -> +OK         -> $["n","o"]  -> [{}]
            DEL k $.items[?(@.price)]            -> :2           -> $.items     -> [[{"id":3}]]
            DEL k $.items..*                     -> :3           -> $.items     -> [[]]
            CLEAR k $.*                          -> :2           -> $.*         -> ["Fern",true,0,[]]
            NUMINCRBY k $..price 1               -> "[10.5,21]"  -> $..price    -> [10.5,21]
            NUMMULTBY k .n 1.5                   -> "3.0"        -> $.n         -> [3.0]
            NUMPOWBY k .n 10                     -> "1024"       -> $.n         -> [1024]
            TOGGLE k $["open","n"]               -> [:0, nil]    -> $.open      -> [false]
            STRAPPEND k .name '"é"'              -> :6           -> $.name      -> ["Ferné"]
            ARRAPPEND k $..tags 1 2              -> [:4, :2]     -> $..tags     -> [["a","b",1,2],[1,2]]
            ARRINSERT k items[0].tags -1 0       -> :3           -> $..tags     -> [["a",0,"b"],[]]
            ARRPOP k $..tags 0                   -> ["\\"a\\"", nil] -> $..tags -> [["b"],[]]
            ARRTRIM k $.items 1 1                -> [:1]         -> $..id       -> [2]
            """)
    void aWriteAnswersChangesAndIsAccountedFor(String command, String reply, String path, String selection) {
        client.expect("JSON." + command.replaceAll(" (\\$\\[\\S+)", " '$1'"), reply);

        assertThat(client.call("JSON.GET k '" + path + "'").text()).isEqualTo(selection);
        client.call("JSON.SET j $", client.call("JSON.GET k").content(), "");
        assertThat(client.call("MEMORY USAGE k")).isEqualTo(client.call("MEMORY USAGE j"));
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "->", quoteCharacter = '`', textBlock = """
            SET other $.a 1                        -> new objects must be created at the root
            MSET k $.n 5 other $.a 1               -> new objects must be created at the root
            SET k $..new 1                         -> wrong static path
            SET k $.items[3] 1                     -> array index out of range
            SET k $.n {                            -> expected value at line 1
            SET k $.n '1 2'                        -> trailing characters
            SET k $.n 1e999                        -> number out of range
            SET k $.n '"\\ud800"'                  -> half a surrogate pair
            SET k $.n [1e9] FPHA FP16              -> value out of range for F16
            NUMMULTBY k $..id 4611686018427387904  -> numeric overflow
            ARRINSERT k $..tags 1 0                -> index out of bounds
            ARRAPPEND k .name 1                    -> Path does not exist or not an array
            TOGGLE other $                         -> a key that doesn't exist
            GET k .missing                         -> Path does not exist
            GET k $.items[0:2:-1]                  -> expected a step above 0
            """)
    void aCommandThatFailsChangesNothing(String command, String error) {
        Reply reply = client.call("JSON." + command);

        assertThat(reply.toString()).startsWith("-").contains(error);
        assertThat(client.call("JSON.GET k").text()).isEqualTo(SHOP);
    }

    @ParameterizedTest
    @CsvSource({
        "1.0, 1.0",
        "1e3, 1000.0",
        "1e16, 1e16",
        "0.00001, 0.00001",
        "1.5e-6, 1.5e-6",
        "-0, -0.0",
        "18446744073709551615, 18446744073709551615",
        "18446744073709551616, 1.8446744073709552e19"
    })
    void aNumberComesBackInItsShortestForm(String typed, String given) {
        client.call("JSON.SET k $ " + typed);
        assertThat(client.call("JSON.GET k").text()).isEqualTo(given);
    }

    @Test
    void readsAnswerForEachMatchOrForTheFirst() {
        client.expect("JSON.TYPE k $.*", "[\"string\", \"boolean\", \"integer\", \"array\"]");
        client.expect("JSON.STRLEN k $.*", "[:4, nil, nil, nil]");
        client.expect("JSON.ARRLEN k ..tags", ":2");
        client.expect("JSON.ARRINDEX k $..tags '\"b\"'", "[:1, :-1]");
        client.expect("JSON.OBJLEN k $.items[*]", "[:3, :3, :1]");
        client.expect("JSON.OBJKEYS k items[2]", "[\"id\"]");
        client.expect("JSON.RESP k items[1]", "[+{, \"id\", :2, \"price\", :20, \"tags\", [+[]]");
        client.call("SET text 1");
        client.expect("JSON.MGET k text none $.n", "[\"[2]\", nil, nil]");
        assertThat(client.call("JSON.GET k .n $.open").text()).isEqualTo("{\".n\":[2],\"$.open\":[true]}");
        assertThat(client.call("JSON.GET k INDENT > NEWLINE | SPACE _ items[1]").text())
                .isEqualTo("{|>\"id\":_2,|>\"price\":_20,|>\"tags\":_[]|}");
    }

    @Test
    void someRepliesDifferInResp3() {
        client.call("HELLO 3");
        client.expect("JSON.TYPE k $.n", "[[\"integer\"]]");
        client.expect("JSON.NUMINCRBY k $..price 1", "[,10.5, :21]");
        client.expect("JSON.GET k FORMAT EXPAND $.items[2] $.open", "[[{\"id\", :3}], [#t]]");
    }

    @Test
    void removingTheLastMemberRemovesTheKey() {
        client.expect("JSON.DEL k $.*", ":4");
        client.expect("EXISTS k", ":0");
    }

    @Test
    void whatIsPastALimitIsRefused() {
        String deepest = "[".repeat(128) + "]".repeat(128);
        client.expect("JSON.SET deep $ " + deepest, "+OK");
        client.call("JSON.SET text $ '[\"" + "a".repeat(50_000) + "\"]'");

        assertThat(client.call("JSON.SET k $.n " + deepest).text()).contains("recursion limit exceeded");
        assertThat(client.call("JSON.SET k $ " + "[".repeat(100_000)).text()).contains("recursion limit exceeded");
        assertThat(client.call("JSON.GET k $[?" + "(".repeat(1000)).text()).contains("nested 32 deep");
        assertThat(client.call("JSON.GET deep $..[?(@..[?(@..[?(@..[?(@..[?(@.x)])])])])]")
                        .text())
                .contains("20 million steps");
        assertThat(client.call("JSON.GET text '$[?(@=~\"((a{999}){999}){999}\")]'")
                        .text())
                .contains("repeats too much");
        client.expect("JSON.GET text '$[?(@=~\"(a+)+b\")]'", "\"[]\"");
    }
}
