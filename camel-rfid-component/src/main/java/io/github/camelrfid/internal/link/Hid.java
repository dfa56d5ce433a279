package io.github.camelrfid.internal.link;

import io.github.camelrfid.internal.text.Texts;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.hid4java.jna.HidApi;
import org.hid4java.jna.HidDeviceInfoStructure;
import org.hid4java.jna.HidDeviceStructure;
import org.jspecify.annotations.Nullable;

/**
 * An open HID interface, for one thread: closing one during a read has crashed JVMs. No other class names hid4java, which
 * may be absent. Its {@code HidServices} would scan and read on threads of their own, so this uses the floor below them.
 */
final class Hid implements AutoCloseable {
    private static boolean loaded;

    private final HidDeviceStructure handle;

    private Hid(HidDeviceStructure handle) {
        this.handle = handle;
    }

    /** Listing and opening share state in the native library, hence the lock. */
    static synchronized List<UsbDevice> list() throws IOException {
        load();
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

    private static void load() throws IOException {
        if (!loaded) {
            try {
                HidApi.init();
            } catch (LinkageError e) {
                throw new IOException(
                        "the USB library did not load (" + e + "); it needs the artifact net.java.dev.jna:jna, on Linux"
                                + " libudev, and a temporary folder that is not mounted noexec (system property jna.tmpdir)",
                        e);
            }
            loaded = true;
        }
    }

    private static String text(@Nullable CharSequence given) {
        return given == null ? "" : Texts.printable(given.toString().strip());
    }

    /** For a device from {@link #list}. Empty if the system refuses. */
    static synchronized Optional<Hid> open(UsbDevice device) {
        return Optional.ofNullable(HidApi.open(device.path())).map(Hid::new);
    }

    /** The size of the report that came, 0 if none did in time, or less if the device has gone. */
    int read(byte[] report, int timeoutMillis) {
        return HidApi.read(handle, report, timeoutMillis);
    }

    /** False if the device has gone. */
    boolean write(byte[] report) {
        return HidApi.write(handle, report, report.length, (byte) 0) >= 0;
    }

    @Override
    public void close() {
        HidApi.close(handle);
    }
}
