package io.github.camelrfid.simulator.internal.soh;

import io.github.camelrfid.simulator.internal.Bytes;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;

/** The tag database of a {@code soh} reader: a ring buffer of reads in their wire format. It survives a power cut. */
public final class SohDatabase {

    private final Deque<byte[]> records = new ArrayDeque<>();
    private int capacity = 10_000;
    private boolean newestFirst;
    private long overwritten;

    /**
     * Stores the reads of {@code round} repeatedly, {@code times} times in all. A full database overwrites its oldest
     * records. To save work, repetitions that this same call would overwrite are not stored, but only counted as
     * overwritten.
     */
    void add(List<byte[]> round, long times) {
        long kept = round.isEmpty() ? 0 : Math.min(times, capacity / round.size() + 1L);
        overwritten += (times - kept) * round.size();
        for (long i = 0; i < kept; i++) {
            records.addAll(round);
        }
        trim();
    }

    List<byte[]> read(int maxRecords, boolean remove) {
        Iterator<byte[]> iterator = newestFirst ? records.descendingIterator() : records.iterator();
        List<byte[]> found = new ArrayList<>();
        while (found.size() < maxRecords && iterator.hasNext()) {
            found.add(iterator.next());
            if (remove) {
                iterator.remove();
            }
        }
        return found;
    }

    int size() {
        return records.size();
    }

    void clear() {
        records.clear();
    }

    public List<String> epcs() {
        return records.stream().map(SohDatabase::epcOf).toList();
    }

    /**
     * Extracts the EPC. A record holds the length, PC, XPC words (if the PC has the XI bit), EPC, CRC, antenna and
     * RSSI.
     */
    private static String epcOf(byte[] record) {
        int end = record.length - 4;
        int xpcBytes = (record[1] & 0x02) == 0 ? 0 : record[3] < 0 ? 4 : 2;
        int start = 3 + xpcBytes <= end ? 3 + xpcBytes : 3;
        return Bytes.hex(Bytes.slice(record, start, end - start));
    }

    public long overwritten() {
        return overwritten;
    }

    public void setNewestFirst(boolean on) {
        newestFirst = on;
    }

    public void setCapacity(int maxRecords) {
        capacity = maxRecords;
        trim();
    }

    private void trim() {
        while (records.size() > capacity) {
            records.removeFirst();
            overwritten++;
        }
    }
}
