package io.github.camelrfid.internal.protocol.mm;

import io.github.camelrfid.event.TagType;
import io.github.camelrfid.internal.codec.ProtocolCodec;
import io.github.camelrfid.internal.link.serial.SerialSettings;
import io.github.camelrfid.internal.link.usb.UsbDeviceProfile;
import io.github.camelrfid.internal.reader.CommonOptions;
import io.github.camelrfid.internal.reader.ProtocolProfile;
import io.github.camelrfid.internal.reader.ReadSource;
import io.github.camelrfid.internal.reader.ReaderProtocol;
import io.github.camelrfid.internal.reader.command.OperationRegistry;
import io.github.camelrfid.internal.reader.field.FieldSpec;
import io.github.camelrfid.internal.reader.field.FieldValues;
import io.github.camelrfid.internal.session.ReaderSession;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The mm protocol, for the UHF readers of the MM series (JY-U802, Yanzeo, S4A). */
public final class MmProtocol implements ReaderProtocol<MmDriver> {
    private static final ProtocolProfile PROFILE = new ProtocolProfile(
            "mm",
            49152,
            SerialSettings.of(57600),
            new UsbDeviceProfile(0x04D8, 0x033F, new MmHidReportCodec()),
            new ProtocolProfile.DeviceAddresses(1, MmCodec.BROADCAST),
            Set.of(ReadSource.INVENTORY, ReadSource.PUSH),
            Set.of(TagType.GEN2),
            true,
            List.of(CommonOptions.READ_TID));

    @Override
    public ProtocolProfile profile() {
        return PROFILE;
    }

    @Override
    public ProtocolCodec codec(FieldValues options) {
        return new MmCodec();
    }

    @Override
    public MmDriver driver(ReaderSession session, FieldValues options) {
        MmDriver driver = session.attachment(MmDriver.class, () -> new MmDriver(session));
        if (options.get(CommonOptions.READ_TID)) {
            driver.requireTid();
        }
        return driver;
    }

    /**
     * Returns false, because endpoints that share an mm reader may have different values for the mm options. For
     * example, a consumer can have {@code readTid=true} while a producer does not.
     */
    @Override
    public boolean mustAgreeOn(FieldSpec<?> option) {
        return false;
    }

    @Override
    public OperationRegistry<MmDriver> operations() {
        return MmOperations.REGISTRY;
    }

    @Override
    public ReadSource sourceFor(Map<String, ?> config) {
        return "active".equals(config.get("workMode")) ? ReadSource.PUSH : ReadSource.INVENTORY;
    }
}
