/** The spools of the component {@code rfid-spool}, which its endpoints share, and that component's producer. */
@NullMarked
package io.github.camelrfid.internal.camel.spool;

import org.jspecify.annotations.NullMarked;
