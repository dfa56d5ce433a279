package io.github.camelrfid.component;

import io.github.camelrfid.internal.protocol.mm.MmProtocol;
import io.github.camelrfid.internal.protocol.rrhf.RrhfProtocol;
import io.github.camelrfid.internal.protocol.soh.SohProtocol;
import io.github.camelrfid.internal.reader.ProtocolProfile;
import io.github.camelrfid.internal.reader.ReadSource;
import io.github.camelrfid.internal.reader.ReaderProtocol;
import io.github.camelrfid.internal.text.NameSuggestions;
import io.github.camelrfid.operation.OperationInfo;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The reader families, named as in a URI. */
@SuppressWarnings("ImmutableEnumChecker") // A family has no state.
public enum RfidProtocol {
    /** The UHF reader with SOH framing and a tag database. */
    soh(new SohProtocol()),
    /** UHF readers of the MM series. */
    mm(new MmProtocol()),
    /** The HF reader RapidRadio RRHFOEM04. */
    rrhf(new RrhfProtocol());

    private final ReaderProtocol<?> protocol;

    RfidProtocol(ReaderProtocol<?> protocol) {
        this.protocol = protocol;
    }

    /** The protocol of this name, in any case. A wrong name is refused with the choices. */
    public static RfidProtocol of(String name) {
        return NameSuggestions.parseEnum("protocol", name, RfidProtocol.class);
    }

    /** What a producer can ask of this family's readers, for tools. It lacks {@code present}, which asks a route. */
    public List<OperationInfo> operations() {
        return protocol.operations().infos();
    }

    /** The transports that its URIs can have, for tools. */
    public List<String> transports() {
        ProtocolProfile profile = protocol.profile();
        return Stream.of(Transport.values())
                .filter(transport -> transport != Transport.SERIAL || profile.serial() != null)
                .filter(transport -> transport != Transport.USB || profile.usb() != null)
                .map(Transport::toString)
                .toList();
    }

    /** The values that the option {@code source} can have, for tools. */
    public List<String> sources() {
        return protocol.profile().sources().stream()
                .sorted()
                .map(ReadSource::toString)
                .toList();
    }

    /** The {@code source} that suits a reader whose {@code getConfig} gave this document, for tools. */
    public String sourceFor(Map<String, ?> config) {
        return protocol.sourceFor(config).toString();
    }

    ReaderProtocol<?> implementation() {
        return protocol;
    }
}
