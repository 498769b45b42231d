package dev.thaw.benchmark;

import dev.thaw.testing.Programs;
import dev.thaw.testing.RespClient;
import dev.thaw.testing.ServerProcess;
import java.nio.file.Path;

/** What serving from the file costs: heap for each key, and the rate of reads beside the rate from memory. */
final class InPlace {
    private InPlace() {}

    static void measure(Plan plan) {
        Table table = new Table("In place", plan.thaws());
        table.print(heapForEachKey(plan, DataSet.STRINGS));
        table.print(heapForEachKey(plan, DataSet.MIXED));
        measureReads(plan, table, DataSet.STRINGS, new Traffic(Workload.GET_STRINGS, 50, 16));
    }

    private static Row heapForEachKey(Plan plan, DataSet data) {
        Row row = Row.cost("Live heap a key, " + data, "%.1f bytes");
        if (plan.wants(row)) {
            try (Fleet empty = Fleet.empty(plan.thaws());
                    Fleet open = Fleet.inPlace(plan.thaws(), data)) {
                open.forEach((thaw, server) -> {
                    double bytes = liveBytes(server) - liveBytes(empty.serverOf(thaw));
                    try (RespClient client = server.connect()) {
                        row.add(thaw, bytes / client.call("DBSIZE").number());
                    }
                });
            }
        }
        return row;
    }

    /** Taking a histogram collects the whole heap first. */
    private static double liveBytes(ServerProcess server) {
        String jcmd = Path.of(System.getProperty("java.home"), "bin/jcmd").toString();
        String histogram = Programs.run(jcmd, String.valueOf(server.process().pid()), "GC.class_histogram");
        return Double.parseDouble(histogram.replaceAll("(?s).*\nTotal\\s+\\d+\\s+(\\d+).*", "$1"));
    }

    private static void measureReads(Plan plan, Table table, DataSet data, Traffic traffic) {
        Row inMemory = Row.rate(traffic + ", in memory");
        Row inPlace = Row.rate(traffic + ", in place").against(inMemory);
        if (!plan.wants(inMemory) && !plan.wants(inPlace)) {
            return;
        }
        Requests requests = traffic.workload().requests();
        try (Fleet loaded = Fleet.loaded(plan.thaws(), data);
                Fleet open = Fleet.inPlace(plan.thaws(), data)) {
            loaded.forEach((thaw, server) -> traffic.warmUp(thaw, server, requests));
            open.forEach((thaw, server) -> traffic.warmUp(thaw, server, requests));
            plan.inRounds(
                    Traffic.ROUNDS,
                    () -> plan.thaws().forEach(thaw -> {
                        inMemory.add(
                                thaw,
                                traffic.run(loaded.serverOf(thaw), requests, Traffic.TURN)
                                        .perSecond());
                        inPlace.add(
                                thaw,
                                traffic.run(open.serverOf(thaw), requests, Traffic.TURN)
                                        .perSecond());
                    }));
        }
        table.print(inMemory);
        table.print(inPlace);
    }
}
