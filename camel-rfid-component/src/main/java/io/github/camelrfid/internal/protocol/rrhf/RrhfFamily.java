package io.github.camelrfid.internal.protocol.rrhf;

import io.github.camelrfid.internal.link.UsbModel;
import io.github.camelrfid.internal.reader.Family;
import io.github.camelrfid.internal.reader.Profile;
import io.github.camelrfid.internal.reader.ProtocolOptions;
import io.github.camelrfid.internal.reader.Source;
import io.github.camelrfid.internal.reader.command.Operations;
import io.github.camelrfid.internal.session.Station;
import io.github.camelrfid.internal.session.Wire;
import java.util.Set;

/** The HF reader for ISO 15693 labels and ISO 14443A cards. */
public final class RrhfFamily implements Family<RrhfDriver> {
    private static final Profile PROFILE = new Profile(
            "rrhf",
            9090,
            null,
            new UsbModel(0x1781, 0x0C10, new RrhfReports()),
            null,
            Set.of(Source.INVENTORY, Source.PUSH),
            false,
            Set.of("checkCrc"));

    @Override
    public Profile profile() {
        return PROFILE;
    }

    @Override
    public Wire wire(ProtocolOptions options) {
        return new RrhfWire(options.checkCrc());
    }

    @Override
    public RrhfDriver driver(Station station, ProtocolOptions options) {
        return station.attachment(RrhfDriver.class, () -> new RrhfDriver(station));
    }

    @Override
    public Operations<RrhfDriver> operations() {
        return RrhfOperations.TABLE;
    }
}
