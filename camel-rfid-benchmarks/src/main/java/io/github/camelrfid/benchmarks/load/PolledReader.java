package io.github.camelrfid.benchmarks.load;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** A {@code soh} reader whose inventories take no time. */
public final class PolledReader extends LoadReader {
    private static final int INVENTORY = 0x18;
    private static final int CODE_AT = 8;
    private static final int SECTION_BYTES = 100;

    private final byte[] round;
    private final AtomicLong rounds = new AtomicLong();
    private volatile int lastPolledOver;

    private PolledReader(int tags) throws IOException {
        round = Frames.sohInventory(tags);
    }

    /** A reader with so many tags in its field. */
    public static PolledReader open(int tags) throws IOException {
        PolledReader reader = new PolledReader(tags);
        reader.start();
        return reader;
    }

    /** The inventories that it has answered. */
    public long rounds() {
        return rounds.get();
    }

    /** The number of the last connection that brought an inventory, from 1. */
    public int lastPolledOver() {
        return lastPolledOver;
    }

    @Override
    byte @Nullable [] answer(ByteBuffer request) {
        if (request.get(request.position() - 1) != '\r') {
            return null;
        }
        int code = HexFormat.fromHexDigit(request.get(CODE_AT)) << 4 | HexFormat.fromHexDigit(request.get(CODE_AT + 1));
        if (code != INVENTORY) {
            return Frames.soh(code, new byte[SECTION_BYTES]);
        }
        rounds.incrementAndGet();
        lastPolledOver = connections();
        return round;
    }
}
