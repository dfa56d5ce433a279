package io.github.camelrfid.internal.protocol.llrp;

import io.github.camelrfid.event.TagType;
import io.github.camelrfid.internal.codec.ProtocolCodec;
import io.github.camelrfid.internal.protocol.llrp.codec.LlrpCodec;
import io.github.camelrfid.internal.protocol.llrp.driver.LlrpDriver;
import io.github.camelrfid.internal.protocol.llrp.inventory.LlrpOptions;
import io.github.camelrfid.internal.protocol.llrp.operation.LlrpOperations;
import io.github.camelrfid.internal.reader.ProtocolProfile;
import io.github.camelrfid.internal.reader.ReadSource;
import io.github.camelrfid.internal.reader.ReaderProtocol;
import io.github.camelrfid.internal.reader.command.OperationRegistry;
import io.github.camelrfid.internal.reader.field.FieldSpec;
import io.github.camelrfid.internal.reader.field.FieldValues;
import io.github.camelrfid.internal.session.ReaderSession;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** The llrp protocol, for the UHF readers of Impinj, Zebra and others that speak LLRP 1.0.1. */
public final class LlrpProtocol implements ReaderProtocol<LlrpDriver> {
    private static final int TLS_PORT = 5085;

    private static final ProtocolProfile PROFILE = new ProtocolProfile(
            "llrp",
            5084,
            null,
            null,
            null,
            Set.of(ReadSource.INVENTORY, ReadSource.PUSH),
            Set.of(TagType.GEN2),
            true,
            Stream.of(LlrpOptions.SHARED, LlrpOptions.OF_CONSUMERS, LlrpOptions.OF_PUSH_CONSUMERS)
                    .flatMap(List::stream)
                    .toList());

    @Override
    public ProtocolProfile profile() {
        return PROFILE;
    }

    @Override
    public ProtocolCodec codec(FieldValues options) {
        return new LlrpCodec();
    }

    @Override
    public LlrpDriver driver(ReaderSession session, FieldValues options) {
        return session.attachment(LlrpDriver.class, () -> new LlrpDriver(session));
    }

    @Override
    public OperationRegistry<LlrpDriver> operations() {
        return LlrpOperations.REGISTRY;
    }

    @Override
    public boolean hostStartsReading() {
        return true;
    }

    @Override
    public int tlsPort() {
        return TLS_PORT;
    }

    @Override
    public void checkOptions(FieldValues options) {
        LlrpOptions unused = LlrpOptions.of(options);
    }

    /**
     * Returns false, because endpoints that share an LLRP reader need not have identical options. The driver merges
     * their options, and rejects only values that conflict.
     */
    @Override
    public boolean mustAgreeOn(FieldSpec<?> option) {
        return false;
    }
}
