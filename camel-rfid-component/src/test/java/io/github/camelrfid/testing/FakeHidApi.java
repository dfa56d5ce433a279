package io.github.camelrfid.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.jna.Pointer;
import com.sun.jna.WString;
import io.github.camelrfid.internal.link.usb.UsbDevice;
import io.github.camelrfid.simulator.Attachment;
import io.github.camelrfid.simulator.Host;
import io.github.camelrfid.simulator.SimulatedReader;
import java.io.IOException;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.hid4java.jna.HidApi;
import org.hid4java.jna.HidApiLibrary;
import org.hid4java.jna.HidDeviceInfoStructure;
import org.hid4java.jna.WideStringBuffer;

/**
 * Replaces hid4java's native library with a fake whose devices are simulated readers. Closing the fake restores the
 * library, and fails the test if the component has misused the native API.
 */
public final class FakeHidApi implements AutoCloseable {
    private static final int VENDOR_PAGE = 0xFF00;

    private final List<Device> devices = new CopyOnWriteArrayList<>();
    private final Map<Pointer, Handle> handles = new ConcurrentHashMap<>();
    private final List<String> misuses = new CopyOnWriteArrayList<>();
    private final AtomicInteger nextId = new AtomicInteger();
    private final Field libraryField;
    private final Object realLibrary;

    public FakeHidApi() {
        try {
            // Load the real library first. Loading assigns the field hidApiLibrary, and would otherwise overwrite the
            // fake later.
            UsbDevice.list();
            libraryField = HidApi.class.getDeclaredField("hidApiLibrary");
            libraryField.setAccessible(true);
            realLibrary = libraryField.get(null);
            libraryField.set(
                    null,
                    Proxy.newProxyInstance(
                            HidApi.class.getClassLoader(),
                            new Class<?>[] {HidApiLibrary.class},
                            (proxy, method, arguments) -> call(method, arguments)));
        } catch (IOException | ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Plugs in a reader with its protocol's default vendor and product ids, and no serial number. */
    public Device plug(SimulatedReader reader) {
        return plug(reader, "");
    }

    public Device plug(SimulatedReader reader, String serial) {
        boolean mm = reader.protocol().equals("mm");
        return plug(reader, mm ? 0x04D8 : 0x1781, mm ? 0x033F : 0x0C10, serial);
    }

    public Device plug(SimulatedReader reader, int vendor, int product, String serial) {
        Device device = new Device(reader, vendor, product, serial);
        devices.add(device);
        return device;
    }

    public int openHandles() {
        return handles.size();
    }

    private Object call(Method method, Object[] arguments) throws ClassNotFoundException {
        String name = method.getName();
        if (name.matches("hid_(enumerate|open_path|close)")
                && !Thread.holdsLock(Class.forName(UsbDevice.class.getPackageName() + ".HidHandle"))) {
            misuses.add(name + " was called without the lock that serializes listing, opening and closing");
        }
        if (name.equals("hid_enumerate") && !Thread.currentThread().getName().equals("RfidUsb")) {
            misuses.add("Devices were listed on a thread that may end, which crashes on macOS");
        }
        return switch (name) {
            case "hid_enumerate" -> enumerate();
            case "hid_free_enumeration" -> null;
            case "hid_open_path" -> open((String) arguments[0]);
            case "hid_read_timeout" -> checkedHandle(arguments[0]).read(bytes(arguments[1]), (int) arguments[3]);
            case "hid_write" -> checkedHandle(arguments[0]).write(bytes(arguments[1]));
            case "hid_close" -> {
                checkedHandle(arguments[0]).attachment.close();
                handles.remove((Pointer) arguments[0]);
                yield null;
            }
            default -> throw new UnsupportedOperationException(name);
        };
    }

    private static byte[] bytes(Object buffer) {
        return ((WideStringBuffer) buffer).buffer;
    }

    private HidDeviceInfoStructure enumerate() {
        HidDeviceInfoStructure first = null;
        for (Device device : devices) {
            if (device.hasCommandInterface) {
                first = device.entry(device.path, 1, VENDOR_PAGE, 0x01, first);
            }
            // An mm reader also has a USB keyboard interface.
            if (device.reader.protocol().equals("mm")) {
                first = device.entry(device.path + "-keyboard", 0, 0x01, 0x06, first);
            }
        }
        return first;
    }

    private Pointer open(String path) {
        for (Device device : devices) {
            if (device.path.equals(path) && device.permitted) {
                Pointer pointer = new Pointer(nextId.incrementAndGet());
                handles.put(pointer, new Handle(device));
                return pointer;
            }
        }
        return null;
    }

    private Handle checkedHandle(Object pointer) {
        Handle handle = handles.get((Pointer) pointer);
        if (handle == null || !handle.owner.equals(Thread.currentThread())) {
            misuses.add("A handle was used after its close, or by a second thread");
        }
        return handle;
    }

    @Override
    public void close() throws IllegalAccessException {
        try {
            CamelRfidExtension.awaitUntil(handles::isEmpty);
        } finally {
            libraryField.set(null, realLibrary);
        }
        assertThat(misuses).isEmpty();
    }

    /** A reader that is plugged in. Each call of {@code plug} creates a new device path. */
    public final class Device {
        private final SimulatedReader reader;
        private final int vendor;
        private final int product;
        private final String serial;
        private final String path = "/dev/hidraw" + nextId.incrementAndGet();
        private volatile boolean permitted = true;
        private volatile boolean hasCommandInterface = true;

        private Device(SimulatedReader reader, int vendor, int product, String serial) {
            this.reader = reader;
            this.vendor = vendor;
            this.product = product;
            this.serial = serial;
        }

        public void unplug() {
            devices.remove(this);
        }

        public void permitted(boolean allowed) {
            permitted = allowed;
        }

        public void keyboardOnly() {
            hasCommandInterface = false;
        }

        private HidDeviceInfoStructure entry(String at, int number, int page, int usage, HidDeviceInfoStructure next) {
            HidDeviceInfoStructure entry = new HidDeviceInfoStructure();
            entry.path = at;
            entry.vendor_id = (short) vendor;
            entry.product_id = (short) product;
            entry.serial_number = serial.isEmpty() ? null : new WString(serial);
            entry.product_string = new WString("Simulated\n" + reader.protocol());
            entry.interface_number = number;
            entry.usage_page = (short) page;
            entry.usage = (short) usage;
            entry.next = next;
            return entry;
        }
    }

    private final class Handle implements Host {
        private final Thread owner = Thread.currentThread();
        private final BlockingQueue<byte[]> reports = new LinkedBlockingQueue<>();
        private final Device device;
        private final Attachment attachment;
        private volatile boolean disconnected;

        Handle(Device device) {
            this.device = device;
            this.attachment = device.reader.attachUsb(this);
        }

        @Override
        public void received(byte[] report) {
            reports.add(report);
        }

        @Override
        public void disconnected() {
            disconnected = true;
        }

        int read(byte[] into, int timeoutMillis) {
            try {
                byte[] report = reports.poll(timeoutMillis, TimeUnit.MILLISECONDS);
                if (report == null) {
                    return isDisconnected() ? -1 : 0;
                }
                System.arraycopy(report, 0, into, 0, report.length);
                return report.length;
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                return 0;
            }
        }

        int write(byte[] report) {
            if (report.length != 65 || report[0] != 0) {
                misuses.add("A report must have the id 0 and 64 bytes of data");
            }
            if (isDisconnected()) {
                return -1;
            }
            attachment.write(report);
            return report.length;
        }

        private boolean isDisconnected() {
            return disconnected || !devices.contains(device);
        }
    }
}
