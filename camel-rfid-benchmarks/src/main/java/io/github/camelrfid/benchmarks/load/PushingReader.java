package io.github.camelrfid.benchmarks.load;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** An {@code mm} reader in active mode. */
public final class PushingReader extends LoadReader {
    private static final int HEADER_BYTES = 6;
    private static final int BASE_PARAMETERS = 0x81;
    private static final byte[] ACTIVE = Arrays.copyOf(new byte[] {1, 1}, 27);

    private PushingReader() throws IOException {}

    public static PushingReader open() throws IOException {
        PushingReader reader = new PushingReader();
        reader.start();
        return reader;
    }

    public void push(ByteBuffer frames) throws IOException {
        write(frames);
    }

    @Override
    byte @Nullable [] answer(ByteBuffer request) {
        if (request.position() <= HEADER_BYTES || request.position() <= HEADER_BYTES + (request.get(5) & 0xFF)) {
            return null;
        }
        int code = request.get(3) & 0xFF;
        return Frames.mm(code, 0, code == BASE_PARAMETERS ? ACTIVE : new byte[0]);
    }
}
