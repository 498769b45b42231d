package dev.thaw.resp;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thaw.bytes.Bytes;
import dev.thaw.memory.MemoryBudget;
import java.util.ArrayList;
import java.util.List;

/** Jazzer's target for the request parser: any bytes give the same requests and error, however they are split. */
public final class RequestFuzzer {
    private RequestFuzzer() {}

    public static void fuzzerTestOneInput(byte[] data) {
        if (data.length > 1) {
            RequestLimits limits = data[0] < 0 ? RequestLimits.BEFORE_LOGIN : RequestLimits.NONE;
            Bytes input = Bytes.wrap(data).slice(1);
            assertThat(parse(input, 1 + (data[0] & 15), limits)).isEqualTo(parse(input, data.length, limits));
        }
    }

    private static List<Object> parse(Bytes input, int chunkSize, RequestLimits limits) {
        RequestParser parser = new RequestParser(MemoryBudget.UNLIMITED);
        List<Request> requests = new ArrayList<>();
        try {
            for (int from = 0; from < input.length(); from += chunkSize) {
                for (Bytes rest = input.slice(from, Math.min(input.length(), from + chunkSize)); !rest.isEmpty(); ) {
                    rest = parser.parse(rest, limits, requests);
                }
            }
            return List.of(requests);
        } catch (ProtocolException error) {
            return List.of(requests, error.getMessage());
        }
    }
}
