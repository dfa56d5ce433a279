/**
 * The lowest layer of the protocol {@code rrhf}: frames, errors, inventories and the state kept for each reader.
 */
@NullMarked
package io.github.camelrfid.internal.protocol.rrhf.driver;

import org.jspecify.annotations.NullMarked;
