package io.github.camelrfid.internal.protocol.soh;

import io.github.camelrfid.event.TagType;
import io.github.camelrfid.internal.codec.ProtocolCodec;
import io.github.camelrfid.internal.link.SerialSettings;
import io.github.camelrfid.internal.reader.ProtocolProfile;
import io.github.camelrfid.internal.reader.ReadSource;
import io.github.camelrfid.internal.reader.ReaderProtocol;
import io.github.camelrfid.internal.reader.command.Operations;
import io.github.camelrfid.internal.reader.field.Choice;
import io.github.camelrfid.internal.reader.field.Field;
import io.github.camelrfid.internal.reader.field.Flag;
import io.github.camelrfid.internal.reader.field.Values;
import io.github.camelrfid.internal.session.ReaderSession;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The UHF reader with an EX10 radio. */
public final class SohFamily implements ReaderProtocol<SohDriver> {
    private static final Field<String> FRAMING = Field.of(
                    "framing", Choice.of("wrapped", "bare"), "Whether messages stand in SOH frames.")
            .orElse("wrapped");
    private static final Field<Boolean> CHECK_TAG_CRC = Field.of(
                    "checkTagCrc", Flag.PLAIN, "Whether a read with a wrong tag CRC is dropped.")
            .orElse(false);

    private static final ProtocolProfile PROFILE = new ProtocolProfile(
            "soh",
            3000,
            SerialSettings.of(19200),
            null,
            new ProtocolProfile.DeviceAddresses(0, SohWire.PUBLIC),
            Set.of(ReadSource.INVENTORY, ReadSource.DATABASE),
            Set.of(TagType.GEN2),
            true,
            List.of(FRAMING, CHECK_TAG_CRC));

    @Override
    public ProtocolProfile profile() {
        return PROFILE;
    }

    @Override
    public ProtocolCodec codec(Values options) {
        return new SohWire(isBare(options));
    }

    @Override
    public SohDriver driver(ReaderSession session, Values options) {
        return session.attachment(SohDriver.class, () -> new SohDriver(session, options.get(CHECK_TAG_CRC)));
    }

    @Override
    public Operations<SohDriver> operations() {
        return SohOperations.TABLE;
    }

    @Override
    public boolean supportsOption(Field<?> option, String transport) {
        return !(option.equals(FRAMING) && transport.equals("sim"));
    }

    @Override
    public Optional<String> optionWithoutAddress(Values options) {
        return isBare(options) ? Optional.of("framing=bare") : Optional.empty();
    }

    @Override
    public ReadSource sourceFor(Map<String, ?> config) {
        return Boolean.TRUE.equals(config.get("continuousMode")) ? ReadSource.DATABASE : ReadSource.INVENTORY;
    }

    private static boolean isBare(Values options) {
        return options.get(FRAMING).equals("bare");
    }
}
