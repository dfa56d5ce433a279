package io.github.camelrfid.internal.protocol.mm;

import io.github.camelrfid.internal.link.SerialSettings;
import io.github.camelrfid.internal.link.UsbModel;
import io.github.camelrfid.internal.reader.Family;
import io.github.camelrfid.internal.reader.Profile;
import io.github.camelrfid.internal.reader.ProtocolOptions;
import io.github.camelrfid.internal.reader.Source;
import io.github.camelrfid.internal.reader.command.Operations;
import io.github.camelrfid.internal.session.Station;
import io.github.camelrfid.internal.session.Wire;
import java.util.Set;

/** UHF readers of the MM series: JY-U802, Yanzeo, S4A. */
public final class MmFamily implements Family<MmDriver> {
    private static final Profile PROFILE = new Profile(
            "mm",
            49152,
            SerialSettings.of(57600),
            new UsbModel(0x04D8, 0x033F, new MmReports()),
            new Profile.Addresses(1, MmWire.PUBLIC),
            Set.of(Source.INVENTORY, Source.PUSH),
            true,
            Set.of());

    @Override
    public Profile profile() {
        return PROFILE;
    }

    @Override
    public Wire wire(ProtocolOptions options) {
        return new MmWire();
    }

    @Override
    public MmDriver driver(Station station, ProtocolOptions options) {
        return station.attachment(MmDriver.class, () -> new MmDriver(station));
    }

    @Override
    public Operations<MmDriver> operations() {
        return MmOperations.TABLE;
    }
}
