package io.github.camelrfid.internal.reader;

import io.github.camelrfid.internal.link.LinkSpec;
import io.github.camelrfid.internal.link.ListenSpec;

/** Where an endpoint's readers are. */
public sealed interface Place {
    /** The same for all endpoints on one link or port. */
    default String key() {
        return this instanceof Direct direct
                ? direct.link().key()
                : ((Listening) this).port().key();
    }

    /** One reader that the host reaches. */
    record Direct(LinkSpec link) implements Place {}

    /** Any number that dial in. */
    record Listening(ListenSpec port) implements Place {}
}
