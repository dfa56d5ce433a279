/**
 * The transports {@code tcp}, where the host connects to the reader, and {@code listen}, where the reader connects to
 * the host. Both use Netty.
 */
@NullMarked
package io.github.camelrfid.internal.link.tcp;

import org.jspecify.annotations.NullMarked;
