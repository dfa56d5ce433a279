/** {@code rfid decode}: decodes EPCs into GS1 identifiers. */
@NullMarked
package io.github.camelrfid.cli.command.decode;

import org.jspecify.annotations.NullMarked;
