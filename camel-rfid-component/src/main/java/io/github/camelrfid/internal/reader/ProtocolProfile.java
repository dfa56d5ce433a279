package io.github.camelrfid.internal.reader;

import io.github.camelrfid.event.TagType;
import io.github.camelrfid.internal.link.serial.SerialSettings;
import io.github.camelrfid.internal.link.usb.UsbDeviceProfile;
import io.github.camelrfid.internal.reader.field.FieldSpec;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The defaults and capabilities of a protocol, which are known without asking a reader.
 *
 * @param name the protocol's name in a URI
 * @param tcpPort the factory default TCP port
 * @param serial the factory default serial settings, or null if the readers have no serial port
 * @param usb the USB ids and report format, or null if the readers have no USB port
 * @param addresses the valid device addresses, or null if the protocol has no device address
 * @param sources where the reads of a consumer can come from
 * @param tagTypes the kinds of tag that the readers can read
 * @param reportsSignal whether a read includes the antenna and the RSSI
 * @param options the URI options that are specific to the protocol. See also {@link ReaderProtocol#mustAgreeOn}
 */
public record ProtocolProfile(
        String name,
        int tcpPort,
        @Nullable SerialSettings serial,
        @Nullable UsbDeviceProfile usb,
        @Nullable DeviceAddresses addresses,
        Set<ReadSource> sources,
        Set<TagType> tagTypes,
        boolean reportsSignal,
        List<FieldSpec<?>> options) {

    /** A range of device addresses. The highest is the broadcast address. */
    public record DeviceAddresses(int lowest, int highest) {}
}
