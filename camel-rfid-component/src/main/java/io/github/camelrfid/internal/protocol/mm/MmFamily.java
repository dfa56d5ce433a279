package io.github.camelrfid.internal.protocol.mm;

import io.github.camelrfid.event.TagType;
import io.github.camelrfid.internal.link.SerialSettings;
import io.github.camelrfid.internal.link.UsbModel;
import io.github.camelrfid.internal.reader.Family;
import io.github.camelrfid.internal.reader.Profile;
import io.github.camelrfid.internal.reader.Source;
import io.github.camelrfid.internal.reader.command.Operations;
import io.github.camelrfid.internal.reader.field.Values;
import io.github.camelrfid.internal.session.Station;
import io.github.camelrfid.internal.session.Wire;
import java.util.List;
import java.util.Map;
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
            Set.of(TagType.GEN2),
            true,
            List.of());

    @Override
    public Profile profile() {
        return PROFILE;
    }

    @Override
    public Wire wire(Values options) {
        return new MmWire();
    }

    @Override
    public MmDriver driver(Station station, Values options) {
        return station.attachment(MmDriver.class, () -> new MmDriver(station));
    }

    @Override
    public Operations<MmDriver> operations() {
        return MmOperations.TABLE;
    }

    @Override
    public Source sourceFor(Map<String, ?> config) {
        return "active".equals(config.get("workMode")) ? Source.PUSH : Source.INVENTORY;
    }
}
