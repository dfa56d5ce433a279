package io.github.camelrfid.internal.link.usb;

import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.internal.concurrent.SharedThreads;
import io.github.camelrfid.internal.link.Link;
import io.github.camelrfid.internal.link.LinkSpec;
import io.github.camelrfid.internal.link.OptionalLibrary;
import io.github.camelrfid.internal.text.TextUtils;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Selects a USB reader by its ids and serial number.
 *
 * @param serialNumber the reader's serial number. It may be empty if only one attached device has these ids
 */
public record UsbLinkSpec(int vendorId, int productId, String serialNumber, HidReportCodec reportCodec)
        implements LinkSpec {
    private static final Pattern ADDRESS =
            Pattern.compile("(?:0x)?([0-9a-f]{1,4}):(?:0x)?([0-9a-f]{1,4})(?::(.+))?", Pattern.CASE_INSENSITIVE);

    public UsbLinkSpec {
        OptionalLibrary.HID4JAVA.require();
    }

    /**
     * Parses an address of the form {@code vendor:product[:serial]}. Without an address, the model's default ids are
     * used.
     */
    public static UsbLinkSpec of(UsbDeviceProfile model, @Nullable String address) {
        if (address == null) {
            return new UsbLinkSpec(model.vendorId(), model.productId(), "", model.reportCodec());
        }
        Matcher parts = ADDRESS.matcher(address);
        if (!parts.matches()) {
            throw new IllegalArgumentException(
                    TextUtils.quoted(address) + " is not a USB address. Write vendor:product in hex,"
                            + " such as " + UsbDevice.address(model.vendorId(), model.productId(), "")
                            + ", add :serial to choose among several, or leave the address out");
        }
        return new UsbLinkSpec(
                Integer.parseInt(parts.group(1), 16),
                Integer.parseInt(parts.group(2), 16),
                requireNonNullElse(parts.group(3), "").strip(),
                model.reportCodec());
    }

    /**
     * Finds this reader among the attached USB devices. Returns the HID interface through which it takes commands.
     *
     * @throws IOException if no device or more than one device matches
     */
    UsbDevice chooseFrom(List<UsbDevice> attached) throws IOException {
        List<UsbDevice> sameModel = attached.stream()
                .filter(device -> device.vendorId() == vendorId && device.productId() == productId)
                .toList();
        List<UsbDevice> matching = sameModel.stream()
                .filter(device -> serialNumber.isEmpty() || serialNumber.equalsIgnoreCase(device.serialNumber()))
                .toList();
        if (matching.isEmpty()) {
            throw new IOException("no such USB device is attached"
                    + (sameModel.isEmpty() ? "" : ", only " + addresses(sameModel))
                    + "; plug the reader in, or list the devices with 'rfid probe'");
        }
        List<UsbDevice> usable = matching.stream()
                .filter(device -> !device.isKeyboard())
                .distinct()
                .toList();
        if (usable.stream().map(UsbDevice::serialNumber).distinct().count() > 1) {
            throw new IOException("several USB devices match; give one of these addresses: " + addresses(usable));
        }
        // Each match is one HID interface, and one device can have several. The interfaces of one device differ in
        // their interface number or their HID usage. So if two matches have the same number and the same usage, they
        // belong to different devices.
        if (usable.stream()
                        .map(device -> List.of(device.interfaceNumber(), device.usagePage(), device.usage()))
                        .distinct()
                        .count()
                < usable.size()) {
            throw new IOException("several USB devices match, and no serial number tells them apart; attach only one");
        }
        return usable.stream()
                .min(Comparator.comparing((UsbDevice device) -> !device.isVendorDefined())
                        .thenComparingInt(UsbDevice::interfaceNumber))
                .orElseThrow(
                        () -> new IOException(
                                "the USB device has only a keyboard interface, which accepts no commands;"
                                        + " switch the reader to a USB mode with HID, over another transport or with the vendor's tool"));
    }

    private static String addresses(List<UsbDevice> devices) {
        return devices.stream().map(UsbDevice::address).distinct().sorted().collect(Collectors.joining(", "));
    }

    /**
     * Returns the error message for a device that could not be opened. The HID library gives no reason, so the message
     * suggests the usual one: a missing udev rule.
     */
    String describeOpenFailure(String path) {
        return ("access to the USB device %s is not permitted, or the device is busy; on Linux, put the udev rule SUBSYSTEM==\"hidraw\","
                        + " ATTRS{idVendor}==\"%04x\", ATTRS{idProduct}==\"%04x\", MODE=\"0660\", GROUP=\"plugdev\""
                        + " into /etc/udev/rules.d/70-rfid.rules, add this user to that group, and replug the reader")
                .formatted(path, vendorId, productId);
    }

    @Override
    public String key() {
        return "usb:" + UsbDevice.address(vendorId, productId, serialNumber);
    }

    @Override
    public Map<String, Object> options() {
        return Map.of();
    }

    @Override
    public String defaultReaderName() {
        return UsbDevice.address(vendorId, productId, serialNumber);
    }

    @Override
    public Link newLink(SharedThreads threads) {
        return new UsbLink(this, threads);
    }

    @Override
    public int maxFrameBytes() {
        return reportCodec.maxFrameBytes();
    }
}
