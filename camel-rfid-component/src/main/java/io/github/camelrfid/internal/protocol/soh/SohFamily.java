package io.github.camelrfid.internal.protocol.soh;

import io.github.camelrfid.internal.link.SerialSettings;
import io.github.camelrfid.internal.reader.Family;
import io.github.camelrfid.internal.reader.Profile;
import io.github.camelrfid.internal.reader.ProtocolOptions;
import io.github.camelrfid.internal.reader.Source;
import io.github.camelrfid.internal.reader.command.Operations;
import io.github.camelrfid.internal.session.Station;
import io.github.camelrfid.internal.session.Wire;
import java.util.Set;

/** The UHF reader with an EX10 radio. */
public final class SohFamily implements Family<SohDriver> {
    private static final Profile PROFILE = new Profile(
            "soh",
            3000,
            SerialSettings.of(19200),
            null,
            new Profile.Addresses(0, SohWire.PUBLIC),
            Set.of(Source.INVENTORY, Source.DATABASE),
            true,
            Set.of("framing", "checkTagCrc"));

    @Override
    public Profile profile() {
        return PROFILE;
    }

    @Override
    public Wire wire(ProtocolOptions options) {
        return new SohWire(options.framing());
    }

    @Override
    public SohDriver driver(Station station, ProtocolOptions options) {
        return station.attachment(SohDriver.class, () -> new SohDriver(station, options.checkTagCrc()));
    }

    @Override
    public Operations<SohDriver> operations() {
        return SohOperations.TABLE;
    }
}
