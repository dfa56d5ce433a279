package io.github.camelrfid.simulator;

import io.github.camelrfid.simulator.internal.iso14443.Iso14443Chip;

/** A simulated ISO 14443A card whose memory the reader cannot access, such as a DESFire, a bank card or a phone. */
public final class SmartCard extends SimulatedTag {

    private static final int SAK_ISO_14443_4 = 0x20;

    private final Iso14443Chip chip;

    SmartCard(Iso14443Chip chip) {
        this.chip = chip;
    }

    /** Creates a card whose SAK (select acknowledge) is 0x20. The UID is 4, 7 or 10 bytes in hex. */
    public static SmartCard of(String uid) {
        return new SmartCard(new Iso14443Chip(Iso14443Chip.parseUid(uid), SAK_ISO_14443_4));
    }

    @Override
    Iso14443Chip chip() {
        return chip;
    }
}
