package io.github.camelrfid.internal.protocol.rrhf;

import io.github.camelrfid.event.TagType;
import io.github.camelrfid.internal.link.UsbModel;
import io.github.camelrfid.internal.reader.Family;
import io.github.camelrfid.internal.reader.Profile;
import io.github.camelrfid.internal.reader.Source;
import io.github.camelrfid.internal.reader.command.Operations;
import io.github.camelrfid.internal.reader.field.Field;
import io.github.camelrfid.internal.reader.field.Flag;
import io.github.camelrfid.internal.reader.field.Values;
import io.github.camelrfid.internal.session.Station;
import io.github.camelrfid.internal.session.Wire;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** The HF reader for ISO 15693 labels and ISO 14443A cards. */
public final class RrhfFamily implements Family<RrhfDriver> {
    private static final Field<Boolean> CHECK_CRC = Field.of(
                    "checkCrc", Flag.PLAIN, "Whether a reply with a wrong CRC is skipped.")
            .orElse(true);

    private static final Profile PROFILE = new Profile(
            "rrhf",
            9090,
            null,
            new UsbModel(0x1781, 0x0C10, new RrhfReports()),
            null,
            Set.of(Source.INVENTORY, Source.PUSH),
            Set.of(TagType.ISO15693, TagType.ISO14443A),
            false,
            List.of(CHECK_CRC));

    @Override
    public Profile profile() {
        return PROFILE;
    }

    @Override
    public Wire wire(Values options) {
        return new RrhfWire(options.get(CHECK_CRC));
    }

    @Override
    public RrhfDriver driver(Station station, Values options) {
        return station.attachment(RrhfDriver.class, () -> new RrhfDriver(station));
    }

    @Override
    public Operations<RrhfDriver> operations() {
        return RrhfOperations.TABLE;
    }

    @Override
    public Source sourceFor(Map<String, ?> config) {
        return config.get("autoInventory") instanceof Map<?, ?> auto
                        && Stream.of("iso15693", "iso14443a").map(auto::get).anyMatch(Boolean.TRUE::equals)
                ? Source.PUSH
                : Source.INVENTORY;
    }
}
