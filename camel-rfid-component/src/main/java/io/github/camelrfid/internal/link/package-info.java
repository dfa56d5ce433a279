/**
 * Bytes in and out: tcp, listen, serial, usb and the simulator.
 * Knows no protocol; uses Netty and the device libraries.
 */
@NullMarked
package io.github.camelrfid.internal.link;

import org.jspecify.annotations.NullMarked;
