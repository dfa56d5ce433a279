package io.github.camelrfid.internal.heap;

/**
 * The size limits that depend on the JVM's maximum heap. Each constant has two numbers: the highest value of the limit,
 * and the bytes of heap that one counted item needs in the worst case. Those bytes include copies of the item and free
 * space for the garbage collector. docs/reference/limits.md lists the values.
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

    /** The extra events that may wait in memory to be written to the spool when the queue is already full. */
    SPOOL_BURST_EVENTS(100_000, 2000),

    /** The events that wait in a presence store until the route has confirmed them. */
    PENDING_PRESENCE_EVENTS(100_000, 5000),

    /** The tags that {@code repeatAfter} remembers. A tag takes about 170 bytes, and a reader may take a third of the heap. */
    REMEMBERED_TAGS(1_000_000, 512),

    /**
     * The number of YAML values in the route files of {@code rfid run}. Each route step needs heap for a model and a
     * processor.
     */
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

    /**
     * Returns the advice to raise {@code -Xmx}, to be appended to an error message about this limit. It is empty if
     * more heap would not raise the limit.
     */
    public String advice() {
        return value() < max ? ". Give Java more heap with -Xmx to raise this limit" : "";
    }
}
