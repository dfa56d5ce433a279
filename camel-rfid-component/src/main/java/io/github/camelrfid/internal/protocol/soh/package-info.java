/**
 * Implements the soh protocol of a UHF reader that starts its frames with SOH and stores reads in a tag database. This
 * package uses the reader layer and the layers below it, and no other protocol.
 */
@NullMarked
package io.github.camelrfid.internal.protocol.soh;

import org.jspecify.annotations.NullMarked;
