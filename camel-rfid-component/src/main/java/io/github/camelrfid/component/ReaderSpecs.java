package io.github.camelrfid.component;

import io.github.camelrfid.internal.link.tcp.IpAddressRange;
import io.github.camelrfid.internal.reader.ConnectionTarget;
import io.github.camelrfid.internal.reader.Driver;
import io.github.camelrfid.internal.reader.ProtocolProfile;
import io.github.camelrfid.internal.reader.ReaderInitializer;
import io.github.camelrfid.internal.reader.ReaderProtocol;
import io.github.camelrfid.internal.reader.ReaderSpec;
import io.github.camelrfid.internal.reader.Timeouts;
import io.github.camelrfid.internal.reader.field.FieldValues;
import io.github.camelrfid.internal.text.TextUtils;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.apache.camel.CamelContext;
import org.jspecify.annotations.Nullable;

/** Checks what an endpoint says about its readers. Each refusal names the option and what is allowed. */
final class ReaderSpecs {
    private final EndpointPath path;
    private final RfidConfiguration options;
    private final GivenOptions given;
    private final CamelContext context;
    private final ProtocolProfile profile;

    ReaderSpecs(EndpointPath path, RfidConfiguration options, GivenOptions given, CamelContext context) {
        this.path = path;
        this.options = options;
        this.given = given;
        this.context = context;
        this.profile = path.protocol().implementation().profile();
    }

    ReaderSpec<?> spec() {
        return spec(path.protocol().implementation());
    }

    /** For an endpoint that talks to one reader, which among those that dial in must be named. */
    ReaderSpec<?> specOfOne(String user) {
        return requireOne(spec(), user);
    }

    static ReaderSpec<?> requireOne(ReaderSpec<?> spec, String user) {
        if (spec.target() instanceof ConnectionTarget.Listening && spec.name() == null) {
            throw new IllegalArgumentException("With the transport listen, " + user
                    + " needs readerName: the reader's IP address, or its name in readerNames");
        }
        return spec;
    }

    private <D extends Driver> ReaderSpec<D> spec(ReaderProtocol<D> protocol) {
        refuseOptionsOfOthers();
        Timeouts timeouts = new Timeouts(options.getTimeout(), options.getLinkTimeout(), options.getHeartbeat());
        ConnectionTarget target = new Places(path, options, context).place();
        FieldValues familyOptions = FamilyOptions.values(path, options.protocolOptions(), given);
        return new ReaderSpec<>(
                protocol,
                target,
                familyOptions,
                address(protocol, familyOptions),
                name(target),
                timeouts,
                setup(protocol, target));
    }

    private <D extends Driver> @Nullable ReaderInitializer<D> setup(
            ReaderProtocol<D> protocol, ConnectionTarget target) {
        String config = options.getConfig();
        boolean shared = !given.has("config") || target instanceof ConnectionTarget.Listening;
        return config == null ? null : ConfigResource.setup(protocol, config, shared, context);
    }

    private void refuseOptionsOfOthers() {
        Set<String> ofTransports = new TreeSet<>();
        Arrays.stream(Transport.values()).forEach(transport -> ofTransports.addAll(transport.options));
        ofTransports.removeAll(path.transport().options);
        given.refuse(ofTransports, "does not apply to the transport " + path.transport());
    }

    private @Nullable Integer address(ReaderProtocol<?> protocol, FieldValues familyOptions) {
        String text = options.getReaderAddress();
        ProtocolProfile.DeviceAddresses range = profile.addresses();
        Optional<String> without = protocol.optionWithoutAddress(familyOptions);
        if (range == null || without.isPresent()) {
            given.refuse(
                    List.of("readerAddress"),
                    range == null
                            ? "does not apply to the protocol " + profile.name() + ", whose readers have no address"
                            : "does not go with " + without.orElseThrow() + ", which has no address");
            return null;
        }
        if (text == null) {
            return null;
        }
        String number = text.strip().toLowerCase(Locale.ROOT);
        int address = number.matches("0x[0-9a-f]{1,7}")
                ? Integer.parseInt(number.substring(2), 16)
                : number.matches("\\d{1,9}") ? Integer.parseInt(number) : -1;
        if (address < range.lowest() || address > range.highest()) {
            throw new IllegalArgumentException("readerAddress must be from " + range.lowest() + " to " + range.highest()
                    + ", in decimal or with 0x, not " + TextUtils.quoted(text));
        }
        return address;
    }

    private @Nullable String name(ConnectionTarget target) {
        String name = options.getReaderName();
        if (name != null && name.isBlank()) {
            throw new IllegalArgumentException("readerName must not be empty");
        }
        if (name == null
                || !(target instanceof ConnectionTarget.Listening listening)
                || listening.port().readerNames().containsValue(name)) {
            return name;
        }
        try {
            return listening.port().readerNameOf(IpAddressRange.parseAddress(name));
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("With the transport listen, readerName chooses a reader, and "
                    + TextUtils.quoted(name)
                    + " is neither an IP address nor a name in readerNames. To name a reader, write"
                    + " readerNames=192.168.1.20:" + TextUtils.printable(name));
        }
    }
}
