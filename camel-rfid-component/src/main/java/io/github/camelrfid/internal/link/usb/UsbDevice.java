package io.github.camelrfid.internal.link.usb;

import io.github.camelrfid.internal.link.OptionalLibrary;
import io.github.camelrfid.internal.text.Hex;
import io.github.camelrfid.internal.text.TextUtils;
import java.io.IOException;
import java.util.List;
import java.util.Set;

/**
 * One HID interface of an attached USB device, or one top-level collection of such an interface.
 *
 * @param path the operating system's path, which changes when the device is plugged in again
 * @param serialNumber empty if the device has no serial number
 * @param name the manufacturer and product names that the device reports
 */
public record UsbDevice(
        String path,
        int vendorId,
        int productId,
        String serialNumber,
        String name,
        int interfaceNumber,
        int usagePage,
        int usage) {
    private static final int DESKTOP_PAGE = 0x01;
    private static final Set<Integer> MOUSE_KEYBOARD_KEYPAD = Set.of(0x02, 0x06, 0x07);
    private static final int MEDIA_KEYS_PAGE = 0x0C;
    private static final int FIRST_VENDOR_PAGE = 0xFF00;

    /**
     * Lists all HID interfaces of this machine without opening them.
     *
     * @throws IllegalArgumentException if hid4java is not on the class path
     * @throws IOException if the native library of hid4java fails to load
     */
    public static List<UsbDevice> list() throws IOException {
        OptionalLibrary.HID4JAVA.require();
        try {
            return HidHandle.list();
        } catch (LinkageError e) {
            throw new IOException(describeLoadFailure(e), e);
        }
    }

    static String describeLoadFailure(LinkageError failure) {
        return "the USB library did not load (" + TextUtils.printable(failure.toString())
                + "); it needs the artifact net.java.dev.jna:jna, a temporary folder that is not mounted noexec (system"
                + " property jna.tmpdir), and on Linux libudev and glibc 2.33 or newer";
    }

    /** Returns the address for an endpoint URI: {@code vendor:product[:serial]}. */
    public String address() {
        return address(vendorId, productId, serialNumber);
    }

    static String address(int vendor, int product, String serial) {
        return Hex.ofWord(vendor) + ":" + Hex.ofWord(product) + (serial.isEmpty() ? "" : ":" + serial);
    }

    /**
     * Returns whether this interface is a keyboard, keypad, mouse or media control. A reader accepts no commands on
     * those.
     */
    public boolean isKeyboard() {
        return usagePage == MEDIA_KEYS_PAGE || (usagePage == DESKTOP_PAGE && MOUSE_KEYBOARD_KEYPAD.contains(usage));
    }

    boolean isVendorDefined() {
        return usagePage >= FIRST_VENDOR_PAGE;
    }
}
