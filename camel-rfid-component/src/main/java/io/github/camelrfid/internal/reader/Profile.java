package io.github.camelrfid.internal.reader;

import io.github.camelrfid.event.TagType;
import io.github.camelrfid.internal.link.SerialSettings;
import io.github.camelrfid.internal.link.UsbModel;
import io.github.camelrfid.internal.reader.field.Field;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What is known of a family without asking a reader.
 *
 * @param name the protocol in a URI
 * @param tcpPort the factory's
 * @param serial the factory's settings, or null where it has no serial port
 * @param usb its ids and reports, or null where it has no USB port
 * @param addresses the device addresses that a reader can be given, or null where it has none
 * @param sources where its reads can come from
 * @param tagTypes what it reads
 * @param reportsSignal whether a read tells antenna and RSSI
 * @param options the options of a URI that only this family has. All endpoints on a link agree on them
 */
public record Profile(
        String name,
        int tcpPort,
        @Nullable SerialSettings serial,
        @Nullable UsbModel usb,
        @Nullable Addresses addresses,
        Set<Source> sources,
        Set<TagType> tagTypes,
        boolean reportsSignal,
        List<Field<?>> options) {

    /** From the lowest to the highest, which is the public one. */
    public record Addresses(int lowest, int highest) {}
}
