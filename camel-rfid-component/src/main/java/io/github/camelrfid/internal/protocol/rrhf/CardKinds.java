package io.github.camelrfid.internal.protocol.rrhf;

import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.internal.reader.field.Values;
import io.github.camelrfid.internal.session.CommandChannel;

/**
 * Finds a card's kind where the reader does not report the SAK. The kind is tested and never guessed: only a Mifare Classic
 * completes an authentication, and only an Ultralight or NTAG can be read without one. Neither test changes a card.
 */
final class CardKinds {
    private CardKinds() {}

    /**
     * Returns {@link Card.Kind#CLASSIC} or {@link Card.Kind#ULTRALIGHT}.
     *
     * @param arguments may hold the Mifare key to try; the default is the factory key
     * @param block the block to authenticate for
     * @throws RefusedException if the card passes neither test
     */
    static Card.Kind test(Card card, CommandChannel channel, Values arguments, int block) {
        if (new ClassicMemory(card, channel, Card.Kind.CLASSIC, arguments).opens(block)) {
            return Card.Kind.CLASSIC;
        }
        if (UltralightMemory.isReadableWithoutKey(card, channel)) {
            return Card.Kind.ULTRALIGHT;
        }
        throw RrhfErrors.refusedOrGone(
                channel,
                card,
                "the selection",
                "the reader does not report the card's kind, the Mifare Classic key does not open block " + block
                        + ", and the card cannot be read as an Ultralight; for a Mifare Classic, check mifareKeySecret"
                        + " and keyType",
                card::answers);
    }
}
