package io.github.camelrfid.component;

import io.github.camelrfid.internal.options.Transport;
import io.github.camelrfid.internal.protocol.llrp.LlrpProtocol;
import io.github.camelrfid.internal.protocol.mm.MmProtocol;
import io.github.camelrfid.internal.protocol.rrhf.RrhfProtocol;
import io.github.camelrfid.internal.protocol.soh.SohProtocol;
import io.github.camelrfid.internal.reader.ReadSource;
import io.github.camelrfid.internal.reader.ReaderProtocol;
import io.github.camelrfid.internal.text.NameSuggestions;
import io.github.camelrfid.operation.OperationInfo;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The supported reader protocols. Each constant is spelled as in an endpoint URI. */
@SuppressWarnings("ImmutableEnumChecker") // A protocol implementation has no state.
public enum RfidProtocol {
    /** The UHF reader that wraps its messages in SOH frames, and can store reads in its own tag database. */
    soh(new SohProtocol()),
    /** UHF readers of the MM series. */
    mm(new MmProtocol()),
    /** The HF reader RapidRadio RRHFOEM04. */
    rrhf(new RrhfProtocol()),
    /** UHF readers that speak LLRP, such as those of Impinj and Zebra. */
    llrp(new LlrpProtocol());

    private final ReaderProtocol<?> protocol;

    RfidProtocol(ReaderProtocol<?> protocol) {
        this.protocol = protocol;
    }

    /**
     * Returns the protocol with this name, ignoring case.
     *
     * @throws IllegalArgumentException if the name is unknown. The message lists the valid names
     */
    public static RfidProtocol of(String name) {
        return NameSuggestions.parseEnum("protocol", name, RfidProtocol.class);
    }

    /**
     * Describes the operations of this protocol's readers. The operation {@code present} is not included, because it
     * queries a presence group and not a reader.
     */
    public List<OperationInfo> operations() {
        return protocol.operations().infos();
    }

    /** Returns the transports that can be used with this protocol, spelled as in an endpoint URI. */
    public List<String> transports() {
        return Transport.namesFor(protocol.profile());
    }

    /** Returns the values of the option {@code source} that this protocol supports. */
    public List<String> sources() {
        return protocol.profile().sources().stream()
                .sorted()
                .map(ReadSource::toString)
                .toList();
    }

    /**
     * Returns the value of the option {@code source} that suits a reader's configuration.
     *
     * @param config the result of the operation {@code getConfig}
     */
    public String sourceFor(Map<String, ?> config) {
        return protocol.sourceFor(config).toString();
    }

    static List<ReaderProtocol<?>> implementations() {
        return Stream.of(values())
                .<ReaderProtocol<?>>map(RfidProtocol::implementation)
                .toList();
    }

    ReaderProtocol<?> implementation() {
        return protocol;
    }
}
