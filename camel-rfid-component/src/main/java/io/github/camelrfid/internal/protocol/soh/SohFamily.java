package io.github.camelrfid.internal.protocol.soh;

import io.github.camelrfid.event.TagType;
import io.github.camelrfid.internal.link.SerialSettings;
import io.github.camelrfid.internal.reader.Family;
import io.github.camelrfid.internal.reader.Profile;
import io.github.camelrfid.internal.reader.Source;
import io.github.camelrfid.internal.reader.command.Operations;
import io.github.camelrfid.internal.reader.field.Choice;
import io.github.camelrfid.internal.reader.field.Field;
import io.github.camelrfid.internal.reader.field.Flag;
import io.github.camelrfid.internal.reader.field.Values;
import io.github.camelrfid.internal.session.Station;
import io.github.camelrfid.internal.session.Wire;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The UHF reader with an EX10 radio. */
public final class SohFamily implements Family<SohDriver> {
    private static final Field<String> FRAMING = Field.of(
                    "framing", Choice.of("wrapped", "bare"), "Whether messages stand in SOH frames.")
            .orElse("wrapped");
    private static final Field<Boolean> CHECK_TAG_CRC = Field.of(
                    "checkTagCrc", Flag.PLAIN, "Whether a read with a wrong tag CRC is dropped.")
            .orElse(false);

    private static final Profile PROFILE = new Profile(
            "soh",
            3000,
            SerialSettings.of(19200),
            null,
            new Profile.Addresses(0, SohWire.PUBLIC),
            Set.of(Source.INVENTORY, Source.DATABASE),
            Set.of(TagType.GEN2),
            true,
            List.of(FRAMING, CHECK_TAG_CRC));

    @Override
    public Profile profile() {
        return PROFILE;
    }

    @Override
    public Wire wire(Values options) {
        return new SohWire(isBare(options));
    }

    @Override
    public SohDriver driver(Station station, Values options) {
        return station.attachment(SohDriver.class, () -> new SohDriver(station, options.get(CHECK_TAG_CRC)));
    }

    @Override
    public Operations<SohDriver> operations() {
        return SohOperations.TABLE;
    }

    @Override
    public boolean heeds(Field<?> option, String transport) {
        return !(option.equals(FRAMING) && transport.equals("sim"));
    }

    @Override
    public Optional<String> optionWithoutAddress(Values options) {
        return isBare(options) ? Optional.of("framing=bare") : Optional.empty();
    }

    @Override
    public Source sourceFor(Map<String, ?> config) {
        return Boolean.TRUE.equals(config.get("continuousMode")) ? Source.DATABASE : Source.INVENTORY;
    }

    private static boolean isBare(Values options) {
        return options.get(FRAMING).equals("bare");
    }
}
