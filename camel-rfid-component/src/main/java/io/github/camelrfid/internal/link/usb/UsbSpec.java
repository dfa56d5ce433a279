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
 * A reader on USB.
 *
 * @param serialNumber empty for the only device with these ids
 */
public record UsbSpec(int vendorId, int productId, String serialNumber, HidReportCodec reportCodec)
        implements LinkSpec {
    private static final Pattern ADDRESS =
            Pattern.compile("(?:0x)?([0-9a-f]{1,4}):(?:0x)?([0-9a-f]{1,4})(?::(.+))?", Pattern.CASE_INSENSITIVE);

    public UsbSpec {
        OptionalLibrary.HID4JAVA.require();
    }

    /** With {@code vendor:product[:serial]}, or with no address for the model's own ids. */
    public static UsbSpec of(UsbModel model, @Nullable String address) {
        if (address == null) {
            return new UsbSpec(model.vendorId(), model.productId(), "", model.reportCodec());
        }
        Matcher parts = ADDRESS.matcher(address);
        if (!parts.matches()) {
            throw new IllegalArgumentException(
                    TextUtils.quoted(address) + " is no USB address. Write vendor:product in hex,"
                            + " such as " + UsbDevice.address(model.vendorId(), model.productId(), "")
                            + ", add :serial to choose among several, or leave the address out");
        }
        return new UsbSpec(
                Integer.parseInt(parts.group(1), 16),
                Integer.parseInt(parts.group(2), 16),
                requireNonNullElse(parts.group(3), "").strip(),
                model.reportCodec());
    }

    /**
     * The interface on which the one matching device takes commands.
     *
     * @throws IOException saying what to do, if none or several match
     */
    UsbDevice chooseFrom(List<UsbDevice> attached) throws IOException {
        List<UsbDevice> alike = attached.stream()
                .filter(device -> device.vendorId() == vendorId && device.productId() == productId)
                .toList();
        List<UsbDevice> matching = alike.stream()
                .filter(device -> serialNumber.isEmpty() || serialNumber.equalsIgnoreCase(device.serialNumber()))
                .toList();
        if (matching.isEmpty()) {
            throw new IOException("no such USB device is attached"
                    + (alike.isEmpty() ? "" : ", only " + addresses(alike))
                    + "; plug the reader in, or list the devices with 'rfid probe'");
        }
        List<UsbDevice> usable = matching.stream()
                .filter(device -> !device.isKeyboard())
                .distinct()
                .toList();
        if (usable.stream().map(UsbDevice::serialNumber).distinct().count() > 1) {
            throw new IOException("several USB devices match; give one of these addresses: " + addresses(usable));
        }
        // One device may have several interfaces, but none of them twice.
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
                .orElseThrow(() -> new IOException("the USB device shows only a keyboard, which takes no commands;"
                        + " give it a USB mode with HID, over another link or with its maker's tool"));
    }

    private static String addresses(List<UsbDevice> devices) {
        return devices.stream().map(UsbDevice::address).distinct().sorted().collect(Collectors.joining(", "));
    }

    /** The system does not say why it refuses, and a missing rule is the usual cause. */
    String describeOpenFailure(String path) {
        return ("the USB device %s is not permitted, or is busy; on Linux, put the udev rule SUBSYSTEM==\"hidraw\","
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
        return new UsbLink(this, threads.workers());
    }

    @Override
    public int maxFrameBytes() {
        return reportCodec.maxFrameBytes();
    }
}
