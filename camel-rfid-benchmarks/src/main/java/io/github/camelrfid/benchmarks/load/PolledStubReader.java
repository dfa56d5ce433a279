package io.github.camelrfid.benchmarks.load;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** A stub {@code soh} reader that replies to every inventory immediately with the same tags. */
public final class PolledStubReader extends StubReader {
    private static final int INVENTORY = 0x18;
    private static final int CODE_AT = 8;
    private static final int SECTION_BYTES = 100;

    private final byte[] inventoryReply;
    private final AtomicLong rounds = new AtomicLong();
    private volatile int lastPolledConnection;

    private PolledStubReader(int tags) throws IOException {
        inventoryReply = ReaderFrames.sohInventory(tags);
    }

    /** Starts a reader with the given number of tags in its field. */
    public static PolledStubReader open(int tags) throws IOException {
        PolledStubReader reader = new PolledStubReader(tags);
        reader.start();
        return reader;
    }

    /** Returns the number of inventories that the reader has answered. */
    public long rounds() {
        return rounds.get();
    }

    /** Returns the number of the connection on which the last inventory arrived, counting from 1. */
    public int lastPolledConnection() {
        return lastPolledConnection;
    }

    @Override
    byte @Nullable [] replyTo(ByteBuffer request) {
        if (request.get(request.position() - 1) != '\r') {
            return null;
        }
        int code = HexFormat.fromHexDigit(request.get(CODE_AT)) << 4 | HexFormat.fromHexDigit(request.get(CODE_AT + 1));
        if (code != INVENTORY) {
            return ReaderFrames.soh(code, new byte[SECTION_BYTES]);
        }
        rounds.incrementAndGet();
        lastPolledConnection = connections();
        return inventoryReply;
    }
}
