package io.github.camelrfid.internal.protocol.mm;

import static io.github.camelrfid.internal.reader.config.ConfigSetting.at;

import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.protocol.mm.MmConfig.SupportedBy;
import io.github.camelrfid.internal.reader.config.ConfigSection;
import io.github.camelrfid.internal.reader.config.ConfigSetting;
import io.github.camelrfid.internal.reader.field.BooleanType;
import io.github.camelrfid.internal.reader.field.EnumType;
import io.github.camelrfid.internal.reader.field.FieldSpec;
import io.github.camelrfid.internal.reader.field.ListType;
import io.github.camelrfid.internal.reader.field.NumberType;
import io.github.camelrfid.internal.session.CommandChannel;
import java.util.List;
import java.util.function.Predicate;

/**
 * Defines the radio's sections of the mm configuration. Changes to them are lost at power-off unless they are saved.
 */
final class MmRadioConfig {
    private static final byte CUSTOM = (byte) 0xFF;
    private static final List<String> REGIONS = List.of("china900", "china800", "us", "europe", "korea");
    private static final List<Integer> CHANNELS_BY_REGION = List.of(20, 20, 50, 15, 50);
    private static final NumberType CHANNEL = NumberType.of(0, 49);

    private MmRadioConfig() {}

    static List<ConfigSection<MmDriver>> sections() {
        ConfigSection<MmDriver> region = radio(
                MmCodec.REGION,
                SupportedBy.ALL_MODELS,
                at(
                        0,
                        "region",
                        EnumType.withFirstCode(1, REGIONS),
                        "The frequency band. Choose the band that local regulations allow."));
        return List.of(
                radio(
                        MmCodec.POWER,
                        SupportedBy.ALL_MODELS,
                        at(0, "powerDbm", NumberType.of(0, 30), "The transmit power.")),
                region,
                radio(
                                MmCodec.CHANNEL,
                                SupportedBy.ALL_MODELS,
                                at(0, "channel", CHANNEL, "The channel of the region to use while hopping is off."))
                        .dependsOn(region, (bytes, regionBytes) -> requireInRegion("channel", bytes, 0, regionBytes)),
                radio(
                        MmCodec.HOPPING,
                        SupportedBy.ALL_MODELS,
                        at(0, "hopping", BooleanType.PLAIN, "Whether the reader hops between channels.")),
                radio(
                                MmCodec.HOP_TABLE,
                                SupportedBy.SOME_MODELS,
                                ConfigSetting.wholeSection(FieldSpec.of(
                                        "hopChannels",
                                        ListType.of(CHANNEL, 0, 50).withCountPrefix(),
                                        "The channels of the region between which the reader hops.")))
                        .dependsOn(
                                region, (bytes, regionBytes) -> requireInRegion("hopChannels", bytes, 1, regionBytes)),
                demodulator());
    }

    private static void requireInRegion(String name, byte[] channels, int from, byte[] region) {
        int index = region[0] - 1;
        boolean known = index >= 0 && index < REGIONS.size();
        for (int at = from; known && at < channels.length; at++) {
            if ((channels[at] & 0xFF) >= CHANNELS_BY_REGION.get(index)) {
                throw new IllegalArgumentException("'" + name + "' must be from 0 to "
                        + (CHANNELS_BY_REGION.get(index) - 1) + " in the region " + REGIONS.get(index));
            }
        }
    }

    /**
     * Defines the configuration section for the receiver's demodulator. Its mode is either a preset, or {@code custom}
     * with gains and a threshold. For a preset, the write command contains only the mode.
     */
    private static ConfigSection<MmDriver> demodulator() {
        Predicate<byte[]> custom = section -> section[0] == CUSTOM;
        String condition = "demodulator.mode is custom";
        EnumType<String> modes = EnumType.of("highSensitivity", "secondPreset").or("custom", 0xFF);
        return radio(
                MmCodec.DEMODULATOR,
                SupportedBy.SOME_MODELS,
                at(
                        0,
                        "demodulator.mode",
                        modes,
                        "The receiver preset. The gains and the threshold can be set only with custom."),
                at(
                                1,
                                "demodulator.mixerGainDb",
                                EnumType.of(List.of(0, 3, 6, 9, 12, 15)),
                                "The gain of the receiver's mixer.")
                        .onlyWhen(custom, condition),
                at(
                                2,
                                "demodulator.ifGainDb",
                                EnumType.of(List.of(12, 18, 21, 24, 27, 30, 36, 40)),
                                "The gain of the receiver's intermediate frequency amplifier.")
                        .onlyWhen(custom, condition),
                at(
                                3,
                                "demodulator.threshold",
                                NumberType.of(2, 0, 0xFFFF),
                                "The signal level below which replies are ignored. The vendor recommends 432.")
                        .onlyWhen(custom, condition));
    }

    /** Creates a section that is read with the command {@code code} and written with {@code code + 1}. */
    private static ConfigSection<MmDriver> radio(int code, SupportedBy models, ConfigSetting<?>... settings) {
        return new ConfigSection<MmDriver>(
                        (driver, channel) -> MmConfig.readSection(
                                driver, channel, Request.of(code), models, code == MmCodec.DEMODULATOR ? 5 : 1),
                        (driver, channel, before, after) -> {
                            boolean preset = code == MmCodec.DEMODULATOR && after[0] != CUSTOM;
                            driver.radioUnsaved = true;
                            MmConfig.sendChange(channel, Request.of(code + 1, preset ? new byte[] {after[0]} : after));
                        },
                        settings)
                .commands(code, code + 1)
                .lostUnlessSaved();
    }

    static void save(MmDriver driver, CommandChannel channel) {
        if (driver.radioUnsaved) {
            MmConfig.sendChange(channel, Request.of(MmCodec.SAVE, (byte) 1));
            driver.radioUnsaved = false;
        }
    }
}
