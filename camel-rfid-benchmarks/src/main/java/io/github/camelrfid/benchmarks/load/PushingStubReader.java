package io.github.camelrfid.benchmarks.load;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A stub {@code mm} reader in active mode, in which a reader sends its reads without being polled. The stub
 * acknowledges every command, and sends the frames that are passed to {@link #push}.
 */
public final class PushingStubReader extends StubReader {
    private static final int HEADER_BYTES = 6;
    private static final int BASE_PARAMETERS = 0x81;
    private static final byte[] ACTIVE = Arrays.copyOf(new byte[] {1, 1}, 27);

    /**
     * The code of the command that makes the reader resume reading. The component sends it as the last step when it
     * sets up a reader for {@code source=push}.
     */
    private static final int RESUME = 0x34;

    private volatile boolean resumed;

    private PushingStubReader() throws IOException {}

    public static PushingStubReader open() throws IOException {
        PushingStubReader reader = new PushingStubReader();
        reader.start();
        return reader;
    }

    /** Returns true once the component has sent its last setup command. */
    public boolean isSetUp() {
        return resumed;
    }

    public void push(ByteBuffer frames) throws IOException {
        write(frames);
    }

    @Override
    byte @Nullable [] replyTo(ByteBuffer request) {
        if (request.position() <= HEADER_BYTES || request.position() <= HEADER_BYTES + (request.get(5) & 0xFF)) {
            return null;
        }
        int code = request.get(3) & 0xFF;
        if (code == RESUME) {
            resumed = true;
        }
        return ReaderFrames.mm(code, 0, code == BASE_PARAMETERS ? ACTIVE : new byte[0]);
    }
}
