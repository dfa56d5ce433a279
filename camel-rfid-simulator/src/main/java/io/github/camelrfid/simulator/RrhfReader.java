package io.github.camelrfid.simulator;

import io.github.camelrfid.simulator.internal.Bytes;
import io.github.camelrfid.simulator.internal.rrhf.RrhfFirmware;
import java.util.List;
import java.util.Set;

/** An HF reader of the {@code rrhf} family, for ISO 15693 labels and ISO 14443A cards, with a buzzer and two relays. */
public final class RrhfReader extends SimulatedReader {

    /** A way in which real readers may differ, where the evidence leaves it open. */
    public enum Variant {
        /** Gives and takes ISO 15693 UIDs with E0 first. By default E0 comes last, as on the air. */
        UID_E0_FIRST,
        /** Misses a card that lies still at every second 2F01. */
        MISSES_EVERY_SECOND_CARD_INVENTORY,
        /** Takes the plain number of blocks in 1009 and 100F, and not that number less one. */
        PLAIN_BLOCK_COUNT,
        /** Answers an empty inventory with a count of 0, and not with FFFF. */
        EMPTY_AS_COUNT_ZERO,
        /** Begins the body of F008 with the UID's length, and not with the number of cards. */
        PUSHES_UID_LENGTH,
        /** Forgets a Mifare authentication after each read or write. */
        AUTHENTICATES_ONE_ACCESS,
        /** While its auto inventory looks for cards, that selects the first card before each access to a card's memory. */
        AUTO_INVENTORY_SELECTS
    }

    private final RrhfFirmware firmware;

    /** Makes a reader with factory settings and an empty field. */
    public RrhfReader() {
        this(new RrhfFirmware());
    }

    private RrhfReader(RrhfFirmware firmware) {
        super(firmware);
        this.firmware = firmware;
    }

    @Override
    public RrhfReader add(SimulatedTag... tags) {
        super.add(tags);
        return this;
    }

    @Override
    public RrhfReader clear() {
        super.clear();
        return this;
    }

    @Override
    public RrhfReader readContinuously(boolean on) {
        super.readContinuously(on);
        return this;
    }

    /** Makes this a reader with exactly these variants. */
    public RrhfReader variants(Variant... variants) {
        engine.update(() -> firmware.setVariants(Set.copyOf(List.of(variants))));
        return this;
    }

    /** Returns in hex the setting that this command gets: 0xF014, 0xF023, 0xF024 or 0xF026. */
    public String setting(int code) {
        return engine.read(() -> Bytes.hex(firmware.settings().get(code)));
    }

    /** Replaces such a setting with as many bytes, unchecked. */
    public RrhfReader setting(int code, String hex) {
        engine.update(() -> firmware.settings().poke(code, hex));
        return this;
    }

    /** Returns whether the radio is on and not in low power mode. */
    public boolean isRadioOn() {
        return engine.read(firmware::isRadioOn);
    }

    /** Returns whether the buzzer was turned on by F016, and not off again. */
    public boolean isBuzzerOn() {
        return engine.read(firmware.outputs()::isBuzzerOn);
    }

    /** Returns how often the reader has beeped. */
    public long beeps() {
        return engine.read(firmware.outputs()::beeps);
    }

    /** Returns whether relay 1 or 2 is on now. */
    public boolean isRelayOn(int relay) {
        return engine.read(() -> firmware.outputs().isRelayOn(relay));
    }

    /** Returns how often relay 1 or 2 was switched on for a time. */
    public long relayPulses(int relay) {
        return engine.read(() -> firmware.outputs().pulses(relay));
    }
}
