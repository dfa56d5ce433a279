package io.github.camelrfid.internal.link.serial;

import static io.github.camelrfid.testing.CamelRfidExtension.awaitUntil;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;

/** A Linux pseudo-terminal. The test plays the device at the far end: it reads, writes, and can stall transmission. */
final class FakeSerialDevice implements AutoCloseable {
    /** The Linux open() flags O_RDWR, O_NOCTTY and O_NONBLOCK. */
    private static final int FLAGS = 0x2 | 0x100 | 0x800;

    private static final int TCOOFF = 0;
    private static final int TCOON = 1;
    private static final NativeLong FIONREAD = new NativeLong(0x541B);
    private static final LibC C = Native.load("c", LibC.class);

    interface LibC extends Library {
        int open(String path, int flags);

        int unlockpt(int fd);

        String ptsname(int fd);

        int tcflow(int fd, int action);

        NativeLong read(int fd, byte[] buffer, NativeLong count);

        NativeLong write(int fd, byte[] buffer, NativeLong count);

        int ioctl(int fd, NativeLong request, int[] result);

        int close(int fd);
    }

    private final int master = C.open("/dev/ptmx", FLAGS);
    private final String path;
    private final int slave;

    FakeSerialDevice() {
        assertThat(C.unlockpt(master)).isZero();
        path = C.ptsname(master);
        slave = C.open(path, FLAGS);
    }

    /** Returns whether any thread is inside jSerialComm's native write. */
    static boolean isAWriteRunning() {
        return Thread.getAllStackTraces().values().stream()
                .flatMap(Arrays::stream)
                .anyMatch(frame -> frame.isNativeMethod()
                        && frame.getClassName().startsWith("com.fazecast")
                        && frame.getMethodName().equals("writeBytes"));
    }

    String path() {
        return path;
    }

    void stall() {
        assertThat(C.tcflow(slave, TCOOFF)).isZero();
    }

    void resume() {
        assertThat(C.tcflow(slave, TCOON)).isZero();
    }

    void write(byte... bytes) {
        assertThat(C.write(master, bytes, new NativeLong(bytes.length)).intValue())
                .isEqualTo(bytes.length);
    }

    int bytesWaitingInPort() {
        return bytesWaiting(slave);
    }

    int bytesWaitingAtFarEnd() {
        return bytesWaiting(master);
    }

    private static int bytesWaiting(int fd) {
        int[] count = new int[1];
        assertThat(C.ioctl(fd, FIONREAD, count)).isZero();
        return count[0];
    }

    /** Returns the bytes that the port has sent, up to and including the byte {@code last}. */
    byte[] readUpTo(int last) {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        byte[] buffer = new byte[65_536];
        awaitUntil(() -> {
            int count = C.read(master, buffer, new NativeLong(buffer.length)).intValue();
            all.write(buffer, 0, Math.max(0, count));
            return count > 0 && buffer[count - 1] == last;
        });
        return all.toByteArray();
    }

    @Override
    public void close() {
        C.close(slave);
        C.close(master);
    }
}
