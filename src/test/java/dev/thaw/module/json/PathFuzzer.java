package dev.thaw.module.json;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.bytes.Bytes;
import dev.thaw.command.CommandException;
import dev.thaw.memory.MemoryBudget;
import dev.thaw.memory.NoRoomException;

/** Any path is refused or followed, and whatever it changes, the document is accounted for as a fresh one would be. */
public final class PathFuzzer {
    private static final Bytes DOCUMENT = Bytes.of("""
            {"a":[1,2.5,"x",null,true,[[],{"a":"aab"}]],"b":{"a":{"a":0},"c":"a.*"},"":18446744073709551615}""");

    private PathFuzzer() {}

    public static void fuzzerTestOneInput(byte[] input) {
        for (Assignment.Mode mode : Assignment.Mode.values()) {
            Document document = new Document(NodeReader.ofText(DOCUMENT, MemoryBudget.UNLIMITED));
            Node value = NodeReader.ofText(Bytes.of("{\"a\":null,\"c\":{\"d\":[1]}}"), MemoryBudget.UNLIMITED);
            try {
                new Assignment(JsonPath.of(Bytes.wrap(input)), value, mode)
                        .planFor(document, new Allowance())
                        .ifPresent(Update::apply);
            } catch (CommandException | NoRoomException refused) {
                return;
            }
            assertThat(document.memoryUsage()).isEqualTo(document.root().weight());
        }
    }

    private static final class Allowance implements MemoryBudget {
        private long left = 32 << 20;

        @Override
        public void reserve(long bytes) {
            left -= bytes;
            if (left < 0) {
                throw NoRoomException.forWork();
            }
        }
    }
}
