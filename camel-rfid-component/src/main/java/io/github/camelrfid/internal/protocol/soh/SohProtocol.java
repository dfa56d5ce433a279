package io.github.camelrfid.internal.protocol.soh;

import io.github.camelrfid.event.TagType;
import io.github.camelrfid.internal.codec.ProtocolCodec;
import io.github.camelrfid.internal.link.serial.SerialSettings;
import io.github.camelrfid.internal.reader.ProtocolProfile;
import io.github.camelrfid.internal.reader.ReadSource;
import io.github.camelrfid.internal.reader.ReaderProtocol;
import io.github.camelrfid.internal.reader.command.OperationRegistry;
import io.github.camelrfid.internal.reader.field.BooleanType;
import io.github.camelrfid.internal.reader.field.EnumType;
import io.github.camelrfid.internal.reader.field.FieldSpec;
import io.github.camelrfid.internal.reader.field.FieldValues;
import io.github.camelrfid.internal.session.ReaderSession;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The soh protocol, for a UHF reader that has an EX10 radio and a tag database. */
public final class SohProtocol implements ReaderProtocol<SohDriver> {
    private static final FieldSpec<String> FRAMING = FieldSpec.of(
                    "framing",
                    EnumType.of("wrapped", "bare"),
                    "Whether messages are wrapped in SOH frames or sent bare.")
            .withDefault("wrapped");
    private static final FieldSpec<Boolean> CHECK_TAG_CRC = FieldSpec.of(
                    "checkTagCrc", BooleanType.PLAIN, "Whether a read with a wrong tag CRC is dropped.")
            .withDefault(false);

    private static final ProtocolProfile PROFILE = new ProtocolProfile(
            "soh",
            3000,
            SerialSettings.of(19200),
            null,
            new ProtocolProfile.DeviceAddresses(0, SohCodec.BROADCAST),
            Set.of(ReadSource.INVENTORY, ReadSource.DATABASE),
            Set.of(TagType.GEN2),
            true,
            List.of(FRAMING, CHECK_TAG_CRC));

    @Override
    public ProtocolProfile profile() {
        return PROFILE;
    }

    @Override
    public ProtocolCodec codec(FieldValues options) {
        return new SohCodec(isBare(options));
    }

    @Override
    public SohDriver driver(ReaderSession session, FieldValues options) {
        return session.attachment(SohDriver.class, () -> new SohDriver(session, options.get(CHECK_TAG_CRC)));
    }

    @Override
    public OperationRegistry<SohDriver> operations() {
        return SohOperations.REGISTRY;
    }

    @Override
    public boolean supportsOption(FieldSpec<?> option, String transport) {
        return !(option.equals(FRAMING) && transport.equals("sim"));
    }

    @Override
    public Optional<String> optionWithoutAddress(FieldValues options) {
        return isBare(options) ? Optional.of("framing=bare") : Optional.empty();
    }

    @Override
    public ReadSource sourceFor(Map<String, ?> config) {
        return Boolean.TRUE.equals(config.get("continuousMode")) ? ReadSource.DATABASE : ReadSource.INVENTORY;
    }

    private static boolean isBare(FieldValues options) {
        return options.get(FRAMING).equals("bare");
    }
}
