package io.github.camelrfid.internal.protocol.rrhf.iso14443;

import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.internal.protocol.rrhf.driver.RrhfErrors;
import io.github.camelrfid.internal.reader.field.FieldValues;
import io.github.camelrfid.internal.session.CommandChannel;

/**
 * Determines a card's kind if the reader does not report the card's select acknowledge (SAK) byte, which normally
 * identifies the kind. The kind is tested and never guessed: only a Mifare Classic completes an authentication, and
 * only an Ultralight or NTAG can be read without authentication. Neither test changes the card.
 */
final class CardKindDetector {
    private CardKindDetector() {}

    /**
     * Returns {@link Iso14443Access.Kind#CLASSIC} or {@link Iso14443Access.Kind#ULTRALIGHT}.
     *
     * @param arguments may hold the Mifare key to try; the default is the factory key
     * @param block the block to authenticate for
     * @throws RefusedException if the card passes neither test
     */
    static Iso14443Access.Kind detect(Iso14443Access card, CommandChannel channel, FieldValues arguments, int block) {
        if (new MifareClassicMemory(card, channel, Iso14443Access.Kind.CLASSIC, arguments).acceptsKey(block)) {
            return Iso14443Access.Kind.CLASSIC;
        }
        if (UltralightMemory.isReadableWithoutKey(card, channel)) {
            return Iso14443Access.Kind.ULTRALIGHT;
        }
        throw RrhfErrors.refusedOrTagLeft(
                channel,
                card,
                "the selection",
                "the reader does not report the card's kind, Mifare" + " Classic authentication failed for block "
                        + block + ", and the card cannot be read as an Ultralight. For a Mifare Classic, check"
                        + " mifareKeySecret and keyType; operations without these arguments try only the factory key",
                card::trySelect);
    }
}
