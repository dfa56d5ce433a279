package io.github.camelrfid.simulator;

import io.github.camelrfid.simulator.internal.Bytes;
import io.github.camelrfid.simulator.internal.rrhf.RrhfFirmware;
import java.util.Arrays;

/**
 * A simulated HF reader for the {@code rrhf} protocol. It reads ISO 15693 tags and ISO 14443A cards, and has a buzzer
 * and two relays.
 */
public final class RrhfReader extends SimulatedReader {

    /**
     * An alternative behaviour that the simulated reader can be given. Real {@code rrhf} readers may behave in this
     * way, but that is not confirmed.
     */
    public enum Variant {
        /** Sends and expects ISO 15693 UIDs with E0 first. By default, E0 is the last byte, as on the air interface. */
        UID_E0_FIRST,
        /** Misses a stationary card in every second card inventory (2F01). */
        MISSES_EVERY_SECOND_CARD_INVENTORY,
        /**
         * Expects the actual number of blocks, instead of that number minus one, in the commands that read several
         * blocks (1009) and their lock status (100F).
         */
        PLAIN_BLOCK_COUNT,
        /** Replies to an empty inventory with a count of 0, instead of the failure status FFFF. */
        EMPTY_AS_COUNT_ZERO,
        /**
         * Changes the first data byte of a pushed card read (F008): it holds the length of the UID instead of the
         * number of cards.
         */
        PUSHES_UID_LENGTH,
        /** Forgets a Mifare authentication after each read or write. */
        AUTHENTICATES_ONE_ACCESS,
        /**
         * Ignores which card the host has selected, and accesses the memory of the first card in the field instead.
         * This happens only while the reader is searching for cards by itself (auto inventory).
         */
        AUTO_INVENTORY_SELECTS
    }

    private final RrhfFirmware firmware;

    /** Creates a reader with factory settings and no tags in its field. */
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

    /** Enables the given variants and disables all others. */
    public RrhfReader variants(Variant... variants) {
        engine.update(() -> firmware.setVariants(Arrays.stream(variants)
                .map(variant -> RrhfFirmware.Variant.valueOf(variant.name()))
                .toList()));
        return this;
    }

    /**
     * Returns a setting in hex.
     *
     * @param code the command that reads the setting: 0xF014 (network), 0xF023 (auto inventory), 0xF024 (power) or
     *     0xF026 (default network)
     */
    public String setting(int code) {
        return engine.read(() -> Bytes.hex(firmware.settings().get(code)));
    }

    /**
     * Replaces the value that {@link #setting(int)} returns. The length must stay the same; the content is not
     * validated.
     */
    public RrhfReader setting(int code, String hex) {
        engine.update(() -> firmware.settings().poke(code, hex));
        return this;
    }

    /** Returns whether the radio is on and not in low power mode. */
    public boolean isRadioOn() {
        return engine.read(firmware::isRadioOn);
    }

    /** Returns whether the buzzer has been switched on with command F016. */
    public boolean isBuzzerOn() {
        return engine.read(firmware.outputs()::isBuzzerOn);
    }

    /** Returns the number of beeps that the reader has sounded. */
    public long beeps() {
        return engine.read(firmware.outputs()::beeps);
    }

    /** Returns whether relay 1 or 2 is on now. */
    public boolean isRelayOn(int relay) {
        return engine.read(() -> firmware.outputs().isRelayOn(relay));
    }

    /** Returns the number of timed pulses on relay 1 or 2. */
    public long relayPulses(int relay) {
        return engine.read(() -> firmware.outputs().pulses(relay));
    }
}
