package io.github.camelrfid.internal.protocol.rrhf;

import io.github.camelrfid.event.TagType;
import io.github.camelrfid.internal.codec.ProtocolCodec;
import io.github.camelrfid.internal.link.usb.UsbDeviceProfile;
import io.github.camelrfid.internal.protocol.rrhf.driver.RrhfCodec;
import io.github.camelrfid.internal.protocol.rrhf.driver.RrhfDriver;
import io.github.camelrfid.internal.protocol.rrhf.driver.RrhfHidReportCodec;
import io.github.camelrfid.internal.reader.ProtocolProfile;
import io.github.camelrfid.internal.reader.ReadSource;
import io.github.camelrfid.internal.reader.ReaderProtocol;
import io.github.camelrfid.internal.reader.command.OperationRegistry;
import io.github.camelrfid.internal.reader.field.BooleanType;
import io.github.camelrfid.internal.reader.field.FieldSpec;
import io.github.camelrfid.internal.reader.field.FieldValues;
import io.github.camelrfid.internal.session.ReaderSession;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** The protocol {@code rrhf}, for the RapidRadio HF reader of ISO 15693 tags and ISO 14443A cards. */
public final class RrhfProtocol implements ReaderProtocol<RrhfDriver> {
    private static final FieldSpec<Boolean> CHECK_CRC = FieldSpec.of(
                    "checkCrc", BooleanType.PLAIN, "Whether a reply with a wrong CRC is discarded.")
            .withDefault(true);

    private static final ProtocolProfile PROFILE = new ProtocolProfile(
            "rrhf",
            9090,
            null,
            new UsbDeviceProfile(0x1781, 0x0C10, new RrhfHidReportCodec()),
            null,
            Set.of(ReadSource.INVENTORY, ReadSource.PUSH),
            Set.of(TagType.ISO15693, TagType.ISO14443A),
            false,
            List.of(CHECK_CRC));

    @Override
    public ProtocolProfile profile() {
        return PROFILE;
    }

    @Override
    public ProtocolCodec codec(FieldValues options) {
        return new RrhfCodec(options.get(CHECK_CRC));
    }

    @Override
    public RrhfDriver driver(ReaderSession session, FieldValues options) {
        return session.attachment(RrhfDriver.class, () -> new RrhfDriver(session));
    }

    @Override
    public OperationRegistry<RrhfDriver> operations() {
        return RrhfOperations.TABLE;
    }

    @Override
    public ReadSource sourceFor(Map<String, ?> config) {
        return config.get("autoInventory") instanceof Map<?, ?> auto
                        && Stream.of("iso15693", "iso14443a").map(auto::get).anyMatch(Boolean.TRUE::equals)
                ? ReadSource.PUSH
                : ReadSource.INVENTORY;
    }
}
