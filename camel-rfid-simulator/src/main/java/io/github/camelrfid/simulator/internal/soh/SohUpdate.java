package io.github.camelrfid.simulator.internal.soh;

import io.github.camelrfid.simulator.internal.Bytes;
import io.github.camelrfid.simulator.internal.Call;
import io.github.camelrfid.simulator.internal.Refusal;
import java.io.ByteArrayOutputStream;

/** A firmware image as it arrives in numbered chunks. */
public final class SohUpdate {

    private static final int CHUNK_BYTES = 2500;
    private static final int MAX_BYTES = 19_398_064;
    private static final int CLOSING_INDEX = 0xFFFF;
    private static final int BAD_IMAGE = 0x02;

    private ByteArrayOutputStream arriving = new ByteArrayOutputStream();
    private byte[] installed = new byte[0];

    void take(Call call) {
        int index = Bytes.u16(call.take(2), 0);
        if (index == CLOSING_INDEX) {
            call.end();
            if (arriving.size() == 0) {
                throw new Refusal(BAD_IMAGE);
            }
            call.commit(() -> installed = arriving.toByteArray());
            abandon();
            return;
        }
        if (index == 0) {
            abandon();
        }
        byte[] chunk = call.rest();
        Refusal.unless(chunk.length > 0
                && arriving.size() == index * CHUNK_BYTES
                && arriving.size() + chunk.length <= MAX_BYTES);
        arriving.writeBytes(chunk);
    }

    void abandon() {
        arriving = new ByteArrayOutputStream();
    }

    public byte[] installed() {
        return installed.clone();
    }
}
