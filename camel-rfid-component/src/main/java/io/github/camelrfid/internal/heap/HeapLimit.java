package io.github.camelrfid.internal.heap;

/**
 * A limit that a small heap lowers. Each constant has a maximum, and the heap that one unit needs in the worst case,
 * including its copies and the free space for the garbage collector. docs/reference/limits.md lists the values.
 */
public enum HeapLimit {
    /** The length of a JSON text, in MiB. The parser holds up to four copies of a string, with two bytes for a character. */
    JSON_MEBIBYTES(64, 13 << 20),

    /** The names, values and brackets of a JSON text. Each becomes one or more objects. */
    JSON_TOKENS(32_000_000, 320),

    /** The length of a binary body, in MiB. The largest firmware image fits a heap of 128 MB. */
    BINARY_MEBIBYTES(64, 6 << 20),

    /** The reads that are collected for one inventory. A result holds each read as a map, and is then written as JSON. */
    INVENTORY_READS(100_000, 10_000),

    /** The pushed reads that wait for a consumer whose queue is full. */
    WAITING_READS(250_000, 1500),

    /** The events beyond a full queue that wait for the spool's next commit. */
    SPOOL_BURST_EVENTS(100_000, 2000),

    /** The events that wait in a presence store until the route has confirmed them. */
    PENDING_PRESENCE_EVENTS(100_000, 5000),

    /** The tags that {@code repeatAfter} remembers. A tag takes about 170 bytes, and a reader may take a third of the heap. */
    REMEMBERED_TAGS(1_000_000, 512),

    /** The values in route files. Camel builds a model and a processor for each step. */
    ROUTE_VALUES(1_000_000, 6000);

    /** The heap that this JVM may use. */
    public static final long HEAP_BYTES = Runtime.getRuntime().maxMemory();

    private final int max;
    private final int heapBytesPerUnit;

    HeapLimit(int max, int heapBytesPerUnit) {
        this.max = max;
        this.heapBytesPerUnit = heapBytesPerUnit;
    }

    /** Returns the limit in this JVM. */
    public int value() {
        return valueFor(HEAP_BYTES);
    }

    public int valueFor(long heapBytes) {
        return (int) Math.max(1, Math.min(max, heapBytes / heapBytesPerUnit));
    }

    /** Returns the end of a message that states this limit. It is empty if more heap would not raise the limit. */
    public String advice() {
        return value() < max ? ". Give Java more heap with -Xmx to raise this limit" : "";
    }
}
