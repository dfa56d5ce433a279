package io.github.camelrfid.simulator;

import io.github.camelrfid.simulator.internal.iso14443.CardChip;

/** An ISO 14443A card with no memory that the reader can reach, such as a DESFire, a bank card or a phone. */
public final class SmartCard extends SimulatedTag {

    private static final int SAK_ISO_14443_4 = 0x20;

    private final CardChip chip;

    SmartCard(CardChip chip) {
        this.chip = chip;
    }

    /** Makes a card whose SAK is 20. The UID is 4, 7 or 10 bytes in hex. */
    public static SmartCard of(String uid) {
        return new SmartCard(new CardChip(CardChip.uid(uid), SAK_ISO_14443_4));
    }

    @Override
    CardChip chip() {
        return chip;
    }
}
