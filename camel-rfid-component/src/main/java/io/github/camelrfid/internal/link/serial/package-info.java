/** The transport {@code serial}, which uses jSerialComm. */
@NullMarked
package io.github.camelrfid.internal.link.serial;

import org.jspecify.annotations.NullMarked;
