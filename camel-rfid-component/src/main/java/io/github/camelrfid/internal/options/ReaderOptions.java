package io.github.camelrfid.internal.options;

import io.github.camelrfid.internal.link.tcp.IpAddressRange;
import io.github.camelrfid.internal.reader.ConnectionTarget;
import io.github.camelrfid.internal.reader.Driver;
import io.github.camelrfid.internal.reader.ProtocolProfile;
import io.github.camelrfid.internal.reader.ReaderProtocol;
import io.github.camelrfid.internal.reader.ReaderSpec;
import io.github.camelrfid.internal.reader.Timeouts;
import io.github.camelrfid.internal.reader.field.FieldValues;
import io.github.camelrfid.internal.text.TextUtils;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.apache.camel.CamelContext;
import org.jspecify.annotations.Nullable;

/** The options that select an endpoint's readers and say how to connect to them. */
public record ReaderOptions(
        @Nullable String readerName,
        @Nullable String readerAddress,
        Duration timeout,
        Duration linkTimeout,
        Duration heartbeat,
        @Nullable String config,
        TransportOptions transportOptions,
        ProtocolOptions protocolOptions) {

    /**
     * Throws an exception if the endpoint uses the transport {@code listen} without the option {@code readerName},
     * because several readers may then connect.
     *
     * @param usage what needs a single reader, for the error message
     */
    static void requireSingleReader(ReaderSpec<?> spec, String usage) {
        if (spec.target() instanceof ConnectionTarget.Listening && spec.name() == null) {
            throw new IllegalArgumentException("With the transport listen, " + usage
                    + " needs readerName: the reader's IP address, or its name in readerNames");
        }
    }

    public ReaderSpec<?> toSpec(EndpointPath path, UriOptionNames explicit, CamelContext context) {
        return toSpec(path.protocol(), path, explicit, context);
    }

    private <D extends Driver> ReaderSpec<D> toSpec(
            ReaderProtocol<D> protocol, EndpointPath path, UriOptionNames explicit, CamelContext context) {
        rejectOptionsOfOtherTransports(path.transport(), explicit);
        Timeouts timeouts = new Timeouts(timeout, linkTimeout, heartbeat);
        ConnectionTarget target = transportOptions.toTarget(path, linkTimeout, context);
        FieldValues protocolValues = protocolOptions.parse(path, explicit);
        boolean configIsShared = !explicit.contains("config") || target instanceof ConnectionTarget.Listening;
        return new ReaderSpec<>(
                protocol,
                target,
                protocolValues,
                parseAddress(protocol, protocolValues, explicit),
                resolveName(target),
                timeouts,
                config == null ? null : ReaderConfigLoader.load(protocol, config, configIsShared, context));
    }

    private static void rejectOptionsOfOtherTransports(Transport transport, UriOptionNames explicit) {
        Set<String> unsupported = new TreeSet<>();
        Arrays.stream(Transport.values()).forEach(each -> unsupported.addAll(each.options));
        unsupported.removeAll(transport.options);
        explicit.reject(unsupported, "does not apply to the transport " + transport);
    }

    private @Nullable Integer parseAddress(
            ReaderProtocol<?> protocol, FieldValues protocolValues, UriOptionNames explicit) {
        ProtocolProfile profile = protocol.profile();
        ProtocolProfile.DeviceAddresses range = profile.addresses();
        Optional<String> conflictingOption = protocol.optionWithoutAddress(protocolValues);
        if (range == null || conflictingOption.isPresent()) {
            explicit.reject(
                    List.of("readerAddress"),
                    range == null
                            ? "does not apply to the protocol " + profile.name() + ", whose readers have no address"
                            : "cannot be combined with " + conflictingOption.orElseThrow() + ", which has no address");
            return null;
        }
        if (readerAddress == null) {
            return null;
        }
        String number = readerAddress.strip().toLowerCase(Locale.ROOT);
        int address = number.matches("0x[0-9a-f]{1,7}")
                ? Integer.parseInt(number.substring(2), 16)
                : number.matches("\\d{1,9}") ? Integer.parseInt(number) : -1;
        if (address < range.lowest() || address > range.highest()) {
            throw new IllegalArgumentException("readerAddress must be from " + range.lowest() + " to " + range.highest()
                    + ", in decimal or with 0x, not " + TextUtils.quoted(readerAddress));
        }
        return address;
    }

    private @Nullable String resolveName(ConnectionTarget target) {
        if (readerName != null && readerName.isBlank()) {
            throw new IllegalArgumentException("readerName must not be empty");
        }
        if (readerName == null
                || !(target instanceof ConnectionTarget.Listening listening)
                || listening.port().readerNames().containsValue(readerName)) {
            return readerName;
        }
        try {
            return listening.port().readerNameOf(IpAddressRange.parseAddress(readerName));
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("With the transport listen, readerName chooses a reader, and "
                    + TextUtils.quoted(readerName)
                    + " is neither an IP address nor a name in readerNames. To name a reader, write"
                    + " readerNames=192.168.1.20:" + TextUtils.printable(readerName));
        }
    }
}
