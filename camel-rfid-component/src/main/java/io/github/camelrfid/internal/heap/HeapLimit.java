package io.github.camelrfid.internal.heap;

/**
 * The size limits that depend on the JVM's maximum heap. Each constant has two arguments: a fixed maximum, and the heap
 * bytes needed for one item, such as a read or a tag. The limit is the heap size divided by the bytes per item, but at
 * most the fixed maximum.
 *
 * <p>The bytes per item are a worst case. They include copies of the item, and free space for the garbage collector.
 * docs/reference/limits.md lists the resulting limits.
 */
public enum HeapLimit {
    /**
     * The maximum length of a JSON text, in MiB. The parser holds up to four copies of a string, and each copy needs
     * two bytes per character.
     */
    JSON_MEBIBYTES(64, 13 << 20),

    /**
     * The maximum number of tokens (names, values and brackets) in a JSON text. Parsing creates one or more objects for
     * each token.
     */
    JSON_TOKENS(32_000_000, 320),

    /**
     * The maximum size of a binary message body, such as a firmware image, in MiB. With a heap of 128 MB, the limit is
     * high enough for the largest firmware image.
     */
    BINARY_MEBIBYTES(64, 6 << 20),

    /**
     * The maximum number of reads in the result of one inventory. Each read needs much heap, because it is held as a
     * map and then also written as JSON.
     */
    INVENTORY_READS(100_000, 10_000),

    /** The maximum number of pushed reads that may wait in memory while a consumer's queue is full. */
    WAITING_READS(250_000, 1500),

    /** How many more events may wait in memory to be written to the spool after {@code queueSize} has been reached. */
    SPOOL_BURST_EVENTS(100_000, 2000),

    /** The maximum number of undelivered events in a presence store. */
    PENDING_PRESENCE_EVENTS(100_000, 5000),

    /**
     * The maximum number of tags that {@code repeatAfter} remembers for one reader: a million, or one tag for every 512
     * bytes of heap if that is fewer. A tag needs about 170 bytes, so one reader's tags use at most a third of the heap.
     */
    REMEMBERED_TAGS(1_000_000, 512),

    /**
     * The maximum number of YAML values in the route files of {@code rfid run}. The values become route steps, and
     * Camel creates several objects for each step.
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
