package io.github.camelrfid.simulator;

import io.github.camelrfid.simulator.internal.Bytes;
import io.github.camelrfid.simulator.internal.soh.SohFirmware;
import java.util.Arrays;
import java.util.List;

/** A simulated UHF reader for the {@code soh} protocol, with four antennas and a tag database. */
public final class SohReader extends SimulatedReader {

    private final SohFirmware firmware;

    /** Creates a reader with factory settings and no tags in its field. */
    public SohReader() {
        this(new SohFirmware());
    }

    private SohReader(SohFirmware firmware) {
        super(firmware);
        this.firmware = firmware;
    }

    @Override
    public SohReader add(SimulatedTag... tags) {
        super.add(tags);
        return this;
    }

    @Override
    public SohReader clear() {
        super.clear();
        return this;
    }

    @Override
    public SohReader readContinuously(boolean on) {
        super.readContinuously(on);
        return this;
    }

    /** Sets the device address, 0 to 255. The reader also replies to the broadcast address, 255. */
    public SohReader readerAddress(int address) {
        return with(() -> firmware.sections().address(Bytes.inRange("readerAddress", address, 0, 0xFF)));
    }

    /** Sets whether the reader uses plain length-prefixed frames instead of frames wrapped in SOH and CR. */
    public SohReader bareFraming(boolean on) {
        return with(() -> firmware.setBareFraming(on));
    }

    /** Sets whether the database returns its newest records first. By default, it returns its oldest records first. */
    public SohReader newestFirst(boolean on) {
        return with(() -> firmware.database().setNewestFirst(on));
    }

    /** Sets how many records the database holds before it overwrites the oldest. The default is 10,000. */
    public SohReader databaseCapacity(int records) {
        return with(() -> firmware.database().setCapacity(Bytes.inRange("records", records, 1, Integer.MAX_VALUE)));
    }

    /** Adds one record for each tag to the database. The tags need not be in the field. */
    public SohReader store(Gen2Tag... tags) {
        return with(() -> Arrays.stream(tags).forEach(tag -> firmware.store(tag.chip())));
    }

    /** Returns the EPCs of the records in the database, oldest first. */
    public List<String> database() {
        return engine.read(firmware.database()::epcs);
    }

    /** Returns the number of records that were overwritten because the database was full. */
    public long overwritten() {
        return engine.read(firmware.database()::overwritten);
    }

    /** Returns configuration section 0, 2, 3, 4 or 5 in hex. */
    public String section(int number) {
        return engine.read(() -> Bytes.hex(firmware.sections().peek(number)));
    }

    /**
     * Replaces a configuration section. The content is not validated, so a test can set unknown bytes or a different
     * list of antennas.
     */
    public SohReader section(int number, String hex) {
        return with(() -> firmware.sections().poke(number, Bytes.parse("section", hex)));
    }

    /** Sets the standing wave ratio that an antenna reports on every frequency. The default is 1.2. */
    public SohReader vswr(int antenna, double ratio) {
        if (!(ratio >= 1)) {
            throw new IllegalArgumentException("ratio must be 1 or more, not " + ratio);
        }
        return with(() -> firmware.setVswr(antenna, (int) Math.min(0xFFFF, Math.round(ratio * 1000))));
    }

    /** Returns whether the radio is on. */
    public boolean isRadioOn() {
        return engine.read(firmware::isRadioOn);
    }

    /** Returns the image of the last completed firmware update, or an empty array if there was no update. */
    public byte[] firmwareImage() {
        return engine.read(firmware.update()::installed);
    }

    private SohReader with(Runnable change) {
        engine.update(change);
        return this;
    }
}
