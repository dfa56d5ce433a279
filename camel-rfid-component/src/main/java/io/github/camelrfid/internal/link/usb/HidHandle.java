package io.github.camelrfid.internal.link.usb;

import io.github.camelrfid.internal.text.TextUtils;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.hid4java.jna.HidApi;
import org.hid4java.jna.HidDeviceInfoStructure;
import org.hid4java.jna.HidDeviceStructure;
import org.jspecify.annotations.Nullable;

/**
 * An open HID interface. Only one thread may use a handle, because closing it during a read can crash the JVM.
 *
 * <p>hid4java is an optional dependency, so no other class may refer to it. This class uses the low-level
 * {@code HidApi}, because {@code HidServices} would scan and read on threads of its own.
 */
final class HidHandle implements AutoCloseable {
    /**
     * The thread that loads the native HID library and lists the devices. On macOS this thread is kept alive even when
     * idle, because listing devices crashes the JVM once the thread that loaded the library has ended.
     */
    private static final ThreadPoolExecutor LISTER =
            new ThreadPoolExecutor(1, 1, 1, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), task -> {
                Thread thread = new Thread(task, "RfidUsb");
                thread.setDaemon(true);
                return thread;
            });

    private static boolean loaded;

    static {
        LISTER.allowCoreThreadTimeOut(!System.getProperty("os.name").startsWith("Mac"));
    }

    private final HidDeviceStructure handle;

    private HidHandle(HidDeviceStructure handle) {
        this.handle = handle;
    }

    static List<UsbDevice> list() throws IOException {
        try {
            return LISTER.submit(HidHandle::enumerate).get();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("the listing of USB devices was interrupted");
        } catch (ExecutionException e) {
            if (e.getCause() instanceof LinkageError notLoaded) {
                throw notLoaded;
            }
            throw new IOException("the USB devices cannot be listed: " + e.getCause(), e);
        }
    }

    /** Synchronized, because listing, opening and closing share state in the native library. */
    private static synchronized List<UsbDevice> enumerate() {
        if (!loaded) {
            HidApi.init();
            loaded = true;
        }
        HidDeviceInfoStructure first = HidApi.enumerateDevices(0, 0);
        List<UsbDevice> devices = new ArrayList<>();
        for (HidDeviceInfoStructure each = first; each != null; each = each.next()) {
            devices.add(new UsbDevice(
                    each.path,
                    Short.toUnsignedInt(each.vendor_id),
                    Short.toUnsignedInt(each.product_id),
                    text(each.serial_number),
                    (text(each.manufacturer_string) + " " + text(each.product_string)).strip(),
                    each.interface_number,
                    Short.toUnsignedInt(each.usage_page),
                    Short.toUnsignedInt(each.usage)));
        }
        if (first != null) {
            HidApi.freeEnumeration(first);
        }
        return devices;
    }

    private static String text(@Nullable CharSequence given) {
        return given == null ? "" : TextUtils.printable(given.toString().strip());
    }

    /** Opens a path that {@link #list} returned. The result is empty if the operating system refuses. */
    static synchronized Optional<HidHandle> open(String path) {
        return Optional.ofNullable(HidApi.open(path)).map(HidHandle::new);
    }

    /**
     * Reads one report and returns its size. Returns 0 on a timeout, and a negative value if the device was removed.
     */
    int read(byte[] report, int timeoutMillis) {
        return HidApi.read(handle, report, timeoutMillis);
    }

    /** Writes one report. Returns false if the device was removed. */
    boolean write(byte[] report) {
        return HidApi.write(handle, report, report.length, (byte) 0) >= 0;
    }

    /** Must be called on the reading thread, because Windows cancels only the pending reads of the calling thread. */
    @Override
    public void close() {
        synchronized (HidHandle.class) {
            HidApi.close(handle);
        }
    }
}
