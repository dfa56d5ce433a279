package io.github.camelrfid.simulator.internal.soh;

import io.github.camelrfid.simulator.internal.Bytes;
import io.github.camelrfid.simulator.internal.CommandFailedException;
import io.github.camelrfid.simulator.internal.RequestContext;
import java.io.ByteArrayOutputStream;

/** Assembles the firmware image that a host sends to a {@code soh} reader in numbered chunks. */
public final class SohFirmwareUpdate {

    private static final int CHUNK_BYTES = 2500;
    private static final int MAX_BYTES = 19_398_064;
    private static final int CLOSING_INDEX = 0xFFFF;
    private static final int BAD_IMAGE = 0x02;

    private ByteArrayOutputStream received = new ByteArrayOutputStream();
    private byte[] installed = new byte[0];

    void receiveChunk(RequestContext request) {
        int index = Bytes.u16(request.readBytes(2), 0);
        if (index == CLOSING_INDEX) {
            request.requireEnd();
            if (received.size() == 0) {
                throw new CommandFailedException(BAD_IMAGE);
            }
            request.commit(() -> installed = received.toByteArray());
            discardReceived();
            return;
        }
        if (index == 0) {
            discardReceived();
        }
        byte[] chunk = request.readRemaining();
        CommandFailedException.throwUnless(chunk.length > 0
                && received.size() == index * CHUNK_BYTES
                && received.size() + chunk.length <= MAX_BYTES);
        received.writeBytes(chunk);
    }

    void discardReceived() {
        received = new ByteArrayOutputStream();
    }

    public byte[] installed() {
        return installed.clone();
    }
}
