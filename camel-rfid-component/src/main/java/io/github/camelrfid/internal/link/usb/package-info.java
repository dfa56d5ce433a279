/** The transport {@code usb}, for readers that are USB HID devices. It uses hid4java, an optional dependency. */
@NullMarked
package io.github.camelrfid.internal.link.usb;

import org.jspecify.annotations.NullMarked;
