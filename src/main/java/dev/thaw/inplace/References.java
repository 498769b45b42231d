package dev.thaw.inplace;

import dev.thaw.rdb.RecordHead;
import dev.thaw.rdb.ReferenceSink;
import dev.thaw.value.Deadline;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The keys of one database as scans have found them, before there is a way to look one up. */
final class References {
    private final List<ReferencePage> pages = new ArrayList<>();
    private final BitSet withMemberDeadlines = new BitSet();
    private final Map<RecordFile, Integer> openPages = new HashMap<>();
    private int lastPage = -1;
    private long size;
    private int deadlines;
    private double sumOfDeadlines;

    void add(
            RecordFile file,
            long fingerprint,
            RecordHead head,
            long offset,
            int checksum,
            ReferenceSink.Extras extras) {
        if (lastPage < 0
                || pages.get(lastPage).file() != file
                || pages.get(lastPage).isFull()) {
            lastPage = pageWithRoom(file);
        }
        int position =
                pages.get(lastPage).add(fingerprint, head, offset, checksum, extras != ReferenceSink.Extras.NONE);
        if (extras == ReferenceSink.Extras.MEMBER_DEADLINES) {
            withMemberDeadlines.set(lastPage * ReferencePage.CAPACITY + position);
        }
        size++;
        if (head.deadline() != Deadline.NONE) {
            deadlines++;
            sumOfDeadlines += (double) head.deadline();
        }
    }

    /** Takes over the keys of a later shard. */
    References append(References later) {
        int first = pages.size() * ReferencePage.CAPACITY;
        later.withMemberDeadlines.stream().forEach(ordinal -> withMemberDeadlines.set(first + ordinal));
        pages.addAll(later.pages);
        size += later.size;
        deadlines += later.deadlines;
        sumOfDeadlines += later.sumOfDeadlines;
        return this;
    }

    List<ReferencePage> pages() {
        return pages;
    }

    BitSet withMemberDeadlines() {
        return withMemberDeadlines;
    }

    long size() {
        return size;
    }

    int deadlines() {
        return deadlines;
    }

    double meanDeadline() {
        return sumOfDeadlines / Math.max(1, deadlines);
    }

    // A file's first page starts small, so that a small database stays small.
    private int pageWithRoom(RecordFile file) {
        Integer open = openPages.get(file);
        if (open != null && !pages.get(open).isFull()) {
            return open;
        }
        pages.add(new ReferencePage(file, open == null ? ReferencePage.GROUP : ReferencePage.CAPACITY));
        openPages.put(file, pages.size() - 1);
        return pages.size() - 1;
    }
}
